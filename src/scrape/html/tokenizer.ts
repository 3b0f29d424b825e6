import type * as Parse5 from 'parse5';
import { LIMITS, pastLimit } from '../limits.js';

/** A table of the ASCII characters that end a run. NUL and the end of input always do. */
function endingAt(characters: string): Uint8Array {
  const table = new Uint8Array(128);
  for (const character of `\0${characters}`) table[character.charCodeAt(0)] = 1;
  return table;
}

const SPACE = ' \t\n\f';
const SPACES = endingAt(SPACE);
const TEXT = endingAt('<&');
const WORD = endingAt(`${SPACE}<&`);
const RAW_TEXT = endingAt('<');
const HYPHENATED = endingAt('<-');
const NAME = endingAt(`${SPACE}/>`);
const DOUBLE_QUOTED = endingAt('"&');
const SINGLE_QUOTED = endingAt("'&");
const UNQUOTED = endingAt(`${SPACE}&>`);
const NO_END = endingAt('');

/**
 * parse5's tokenizer, taking each run of ordinary characters in one slice where the original adds them one by one.
 * Every character with a meaning still goes through parse5's own states. The input must be whole and have no CR.
 */
export function runTokenizer({ Tokenizer, Token }: typeof Parse5): typeof Parse5.Tokenizer {
  const { CHARACTER, WHITESPACE_CHARACTER } = Token.TokenType;

  return class extends Tokenizer {
    /** A frameset or template may drop words and keep the spaces between them, so after one, a run is a word. */
    #dataEnds = TEXT;

    /** Consumes the run that begins with the current character; it is empty if that character has a meaning. */
    #run(current: number, ends: Uint8Array): string {
      if (current < 0 || current > 0xffff || (current < 128 && ends[current])) return '';
      const { html, pos } = this.preprocessor;
      let end = pos + 1;
      for (; end < html.length; end++) {
        const code = html.charCodeAt(end);
        if (code < 128 && ends[code]) break;
      }
      this.preprocessor.pos = end - 1;
      return html.slice(pos, end);
    }

    /** White space is a token of its own only at the start of a text, where the parser minds. */
    #text(current: number, ends: Uint8Array): boolean {
      const run = this.#run(current, ends);
      let spaces = 0;
      while (spaces < run.length && SPACES[run.charCodeAt(spaces)]) spaces++;
      if (spaces > 0) this._appendCharToCurrentCharacterToken(WHITESPACE_CHARACTER, run.slice(0, spaces));
      if (spaces < run.length) this._appendCharToCurrentCharacterToken(CHARACTER, run.slice(spaces));
      return run !== '';
    }

    #value(current: number, ends: Uint8Array): boolean {
      const run = this.#run(current, ends);
      this.currentAttr.value += run;
      return run !== '';
    }

    protected override _stateData(current: number): void {
      if (!this.#text(current, this.#dataEnds)) super._stateData(current);
    }

    protected override _stateRcdata(current: number): void {
      if (!this.#text(current, TEXT)) super._stateRcdata(current);
    }

    protected override _stateRawtext(current: number): void {
      if (!this.#text(current, RAW_TEXT)) super._stateRawtext(current);
    }

    protected override _statePlaintext(current: number): void {
      if (!this.#text(current, NO_END)) super._statePlaintext(current);
    }

    protected override _stateScriptData(current: number): void {
      if (!this.#text(current, RAW_TEXT)) super._stateScriptData(current);
    }

    protected override _stateScriptDataEscaped(current: number): void {
      if (!this.#text(current, HYPHENATED)) super._stateScriptDataEscaped(current);
    }

    protected override _stateAttributeValueDoubleQuoted(current: number): void {
      if (!this.#value(current, DOUBLE_QUOTED)) super._stateAttributeValueDoubleQuoted(current);
    }

    protected override _stateAttributeValueSingleQuoted(current: number): void {
      if (!this.#value(current, SINGLE_QUOTED)) super._stateAttributeValueSingleQuoted(current);
    }

    protected override _stateAttributeValueUnquoted(current: number): void {
      if (!this.#value(current, UNQUOTED)) super._stateAttributeValueUnquoted(current);
    }

    protected override _stateComment(current: number): void {
      const run = this.#run(current, HYPHENATED);
      if (run) (this.currentToken as Parse5.Token.CommentToken).data += run;
      else super._stateComment(current);
    }

    protected override _stateTagName(current: number): void {
      const run = this.#run(current, NAME);
      const tag = this.currentToken as Parse5.Token.TagToken;
      if (run) tag.tagName += lowerAscii(run);
      else super._stateTagName(current);
      if (tag.tagName === 'frameset' || tag.tagName === 'template') this.#dataEnds = WORD;
    }

    /** Each attribute is compared with all before it, so their number needs a limit. */
    protected override _leaveAttrName(): void {
      super._leaveAttrName();
      if ((this.currentToken as Parse5.Token.TagToken).attrs.length > LIMITS.attributes) {
        throw pastLimit(LIMITS.attributes, 'attributes on one element');
      }
    }
  };
}

function lowerAscii(name: string): string {
  let upper = false;
  for (let at = 0; at < name.length; at++) {
    const code = name.charCodeAt(at);
    if (code > 127) return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
    upper ||= code >= 65 && code <= 90;
  }
  return upper ? name.toLowerCase() : name;
}
