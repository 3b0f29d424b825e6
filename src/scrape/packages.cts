// Dependencies that load at their first use, in code that cannot await. docs/contributing.md says why they stand here.
import type * as Encoding from '@exodus/bytes/encoding.js' with { 'resolution-mode': 'import' };
import type * as Whatwg from '@exodus/bytes/whatwg.js' with { 'resolution-mode': 'import' };
import type * as Acorn from 'acorn' with { 'resolution-mode': 'import' };
import type * as Cheerio from 'cheerio' with { 'resolution-mode': 'import' };
import type * as Htmlparser2 from 'htmlparser2' with { 'resolution-mode': 'import' };
import type * as Parse5 from 'parse5' with { 'resolution-mode': 'import' };

export = {
  acorn: (): typeof Acorn => require('acorn'),
  cheerio: (): typeof Cheerio => require('cheerio'),
  encoding: (): typeof Encoding => require('@exodus/bytes/encoding.js'),
  htmlparser2: (): typeof Htmlparser2 => require('htmlparser2'),
  parse5: (): typeof Parse5 => require('parse5'),
  whatwg: (): typeof Whatwg => require('@exodus/bytes/whatwg.js'),
};
