// Each case is a page, with what Legwork is told (`values`, `options`) and what a person does in the browser (`act`).
// The browser then presses the element marked `data-go`, or calls the first form's submit() if there is none.
const GO = '<button data-go>Go</button>';
const ODD = 'Zoë & Ж €+=%20 😀 "q" \'~*!(-._)';
const form = (inside, attributes = '') => `<form action=/sent ${attributes}>${inside}</form>`;
const post = (inside, attributes = '') => form(inside, `method=post ${attributes}`);
const multipart = (inside, attributes = '') => post(inside, `enctype=multipart/form-data ${attributes}`);
const typing = (text) => ({ values: { q: text }, act: (page) => page.fill('[name=q]', text) });
const file = (name, content, mimeType) => ({ name, mimeType, buffer: Buffer.from(content) });
const choosing = (...files) => ({
  values: { f: files.map(({ name, buffer, mimeType }) => ({ data: buffer, filename: name, type: mimeType })) },
  act: (page) => page.setInputFiles('[name=f]', files),
});
const inputs = (type, ...attributes) => attributes.map((more) => `<input type=${type} name=${type} ${more}>`).join('');

export const CASES = {
  'GET with odd characters': { html: form(`<input name=q>${GO}`), ...typing(ODD) },
  'GET replaces the query of its action': { html: `<form action="/sent?old=1#end"><input name=a value=1>${GO}</form>` },
  'GET with nothing to send': { html: form(GO) },
  'GET ignores enctype': { html: form(`<input name=a value="b c">${GO}`, 'enctype=multipart/form-data') },
  'an unknown method and enctype': { html: form(`<input name=a value=1>${GO}`, 'method=put enctype=text/json') },
  'no action, despite <base>': { html: `<base href=/elsewhere/><form method=POST><input name=a value=1>${GO}</form>` },
  'a relative action under <base>': {
    html: `<base href=/sent/deep/><form action=" ../x y "><input name=a>${GO}</form>`,
  },
  'POST keeps the query of its action': {
    html: `<form method=post action="/sent?k=é&amp;j"><input name=q>${GO}</form>`,
    ...typing(ODD),
  },
  'POST with nothing to send': { html: post(GO) },
  'text/plain': {
    html: post(`<input name=q><textarea name="t t">a\nb</textarea>${GO}`, 'enctype=TEXT/plain'),
    ...typing(ODD),
  },
  'multipart text': {
    html: multipart(`<input name=q><input name='a"b&#10;é' value=1><textarea name=t>a\nb</textarea>${GO}`),
    ...typing(ODD),
  },
  'multipart with nothing to send': { html: multipart(GO) },
  'multipart with no file chosen': { html: multipart(`<input type=file name=f value=/etc/hostname>${GO}`) },
  'multipart with a binary file': {
    html: multipart(`<input name=a><input type=file name=f>${GO}`),
    ...choosing(file('é "1".png', [0, 13, 10, 10, 255], 'image/png')),
  },
  'multipart with two files': {
    html: multipart(`<input type=file name=f multiple>${GO}`),
    ...choosing(file('a.txt', 'a\n', 'text/plain'), file('b.csv', '', 'text/csv')),
  },
  'a file without multipart': {
    html: post(`<input type=file name=f><input type=file name=g>${GO}`),
    ...choosing(file('a b.txt', 'x', 'text/plain')),
  },
  'a windows-1252 page': {
    charset: 'iso-8859-1',
    html: post(`<input name=q><input type=hidden name=_charset_>${GO}`),
    ...typing(ODD),
  },
  'a charset in <meta>': { charset: '', html: `<meta charset=koi8-r>${form(`<input name=q>${GO}`)}`, ...typing(ODD) },
  'no charset at all': {
    charset: '',
    html: form(`<input name=q><input type=hidden name=_charset_>${GO}`),
    ...typing(ODD),
  },
  'a Shift_JIS page': {
    charset: 'shift_jis',
    html: form(`<input name=q><input type=hidden name=_CHARSET_>${GO}`),
    ...typing('表示 é'),
  },
  'ISO-2022-JP': { html: post(`<input name=q>${GO}`, 'accept-charset=iso-2022-jp'), ...typing('日本 a é語') },
  'accept-charset, the first that is known': {
    html: post(`<input name=q>${GO}`, 'accept-charset="nonsense, windows-1251 utf-8"'),
    ...typing(ODD),
  },
  'accept-charset UTF-16': {
    charset: 'windows-1252',
    html: post(`<input name=q>${GO}`, 'accept-charset=utf-16'),
    ...typing(ODD),
  },
  'multipart in windows-1252': {
    charset: 'windows-1252',
    html: multipart(`<input name="&eacute;" value="&euro;&#1046;"><input type=file name=f>${GO}`),
    ...choosing(file('éЖ.txt', 'é', 'text/plain')),
  },
  'text/plain in windows-1252': {
    charset: 'windows-1252',
    html: post(`<input name=q>${GO}`, 'enctype=text/plain'),
    ...typing(ODD),
  },
  'a checked box with no value': {
    html: form(
      `<input type=checkbox name=a checked><input type=checkbox name=b value="" checked><input type=checkbox name=c>${GO}`,
    ),
  },
  'a group of boxes': {
    html: form(
      `<input type=checkbox name=d value=1 checked><label><input type=checkbox name=d value=2>Two</label><input type=checkbox name=d value=3>${GO}`,
    ),
    values: { d: [3, 'Two'] },
    act: (page) => Promise.all([1, 2, 3].map((n) => page.$eval(`[value="${n}"]`, (box) => box.click()))),
  },
  'a hidden twin before a box': {
    html: form(`<input type=hidden name=a value=0><input type=checkbox name=a value=1>${GO}`),
    values: { a: true },
    act: (page) => page.check('[type=checkbox]'),
  },
  'two radios checked, and none': {
    html: form(`${inputs('radio', 'value=1 checked', 'value=2 checked')}<input type=radio name=b>${GO}`),
  },
  'a radio by its label': {
    html: form(
      `<input type=radio name=r value=1 checked><input type=radio name=r id=x><label for=x>Other</label>${GO}`,
    ),
    values: { r: 'Other' },
    act: (page) => page.click('label'),
  },
  'the defaults of selects': {
    html: form(`<select name=a><option disabled>x<option> two \n words&nbsp;</select><select name=b size=2><option>x</select><select name=c></select>
      <select name=d><option selected>1<option selected value="">2</select><select name=e multiple><option>x</select>
      <select name=f><option selected disabled>x<option>y</select><select name=g><optgroup disabled><option>x</optgroup><option label=L>y</select>${GO}`),
  },
  'an option by its text': {
    html: form(`<select name=s><option value=1>One<option value=2>Two</select>${GO}`),
    values: { s: 'Two' },
    act: (page) => page.selectOption('select', '2'),
  },
  'a multiple select': {
    html: post(`<select name=s multiple><option selected>a<option>b<option>c</select>${GO}`),
    values: { s: ['c', 'b'] },
    act: (page) => page.selectOption('select', ['c', 'b']),
  },
  'disabled and read-only controls': {
    html: form(
      `<input name=a disabled><input name=b readonly value=1><select name=c disabled><option>x</select><textarea name=d disabled></textarea>${GO}`,
    ),
  },
  'disabled fieldsets and their legends': {
    html: form(`<fieldset disabled name=s><input name=a><legend><input name=b></legend><legend><input name=c></legend>
      <fieldset disabled><legend><input name=d></legend></fieldset></fieldset><fieldset><input name=e></fieldset>${GO}`),
  },
  'what is no field': {
    html: form(
      `<input value=1><input name="" value=1><input type=reset name=a><input type=button name=b><button type=button name=c></button><output name=d>1</output><template><input name=e></template>${GO}`,
    ),
  },
  'fields out of sight': {
    html: form(
      `<div hidden><input name=a value=1></div><datalist><input name=b value=2></datalist><input name=c type=nonsense style="display:none">${GO}`,
    ),
  },
  'a button with a name and no value': { html: form('<button name=b data-go>Words</button>') },
  'a submit input with a name and no value': { html: form('<input type=submit name=b data-go>') },
  'twin buttons, the first by default': {
    html: form('<input type=submit name=do value=Find data-go><input name=a><input type=submit name=do value=Delete>'),
  },
  'twin buttons, the second': {
    html: post(
      '<button name=do value=1>Find</button><input name=a><button name=do value=2 data-go>List <b>all</b></button>',
    ),
    options: { button: 'List all' },
  },
  'Enter in a field': {
    html: form(
      '<button type=button name=no>x</button><input name=q><button name=b value=1>x</button><button name=c>y</button>',
    ),
    enter: '[name=q]',
  },
  'no button pressed': { html: form('<input name=a><input type=submit name=b>'), options: { button: false } },
  'an image button': { html: form('<input name=q><input type=image name=map alt=Go>'), enter: '[name=q]' },
  'an image button with a value': {
    html: form('<input name=q><input type=image name=map value=v alt=Go>'),
    enter: '[name=q]',
  },
  'an image button with no name': { html: post('<input name=q><input type=image alt=Go>'), enter: '[name=q]' },
  'formaction, formmethod and formenctype': {
    html: form(
      '<input name=a value=é><button>x</button><button data-go id=b formaction=/sent/other formmethod=post formenctype=multipart/form-data>y</button>',
    ),
    options: { button: 'b' },
  },
  'form= attributes': {
    html: `<input name=before form=f>${form('<input name=in><input name=away form=g><input name=lost form=none>', 'id=f')}<form id=g><input name=guest form=f></form><button form=f name=b data-go>x</button>`,
  },
  'controls that share a name': {
    html: form(`<input name=t><input name=u><input name=t><input name=t value=kept>${GO}`),
    values: { t: ['1', '2'] },
    act: (page) =>
      page.$$eval('[name=t]', ([a, b]) => [Object.assign(a, { value: 1 }), Object.assign(b, { value: 2 })].length),
  },
  'a form misnested in a table': {
    html: `<table><form action=/sent><input type=hidden name=h value=1><tr><td><input name=q></td></tr><input name=stray><tr><td>${GO}</td></tr></form></table><input name=after>`,
    ...typing('x'),
  },
  'a form for each row': {
    html: `<table><tr><form action=/no><td><input name=a></td></form></tr><tr><form action=/sent><td><input name=q>${GO}</td></form></tr></table>`,
    ...typing('x'),
  },
  'a form closed early by its parent': {
    html: `<div><form action=/sent><input name=a></div><input name=b>${GO}</form><input name=c>`,
  },
  'a form within a form': { html: form(`<input name=a>${GO}<form action=/no><input name=b></form><input name=c>`) },
  'line ends in a textarea as written': { html: post(`<textarea name=t>\n\na\r\nb\rc&#13;d <b>&lt;</textarea>${GO}`) },
  'line ends in a textarea as typed': { html: post(`<textarea name=q>old</textarea>${GO}`), ...typing('a\nb\r\nc\n') },
  'line ends in other fields': {
    html: form(`<input name=a value="1\n2"><input type=hidden name="b\nc" value="1\n2&#13;3">${GO}`),
  },
  'addresses and numbers': {
    html: form(
      inputs('email', 'value=" a@b "', 'multiple value="a@b , c@d"') +
        inputs('url', 'value=" http://a/ "') +
        inputs('number', 'value=1e3', 'value=1,5', 'value=-.5') +
        GO,
      'novalidate',
    ),
  },
  'sliders and colours': {
    html: form(
      inputs(
        'range',
        '',
        'min=1 max=10',
        'value=200',
        'min=0 max=1 step=0.1 value=0.26',
        'min=0 step=30 value=100',
        'min=5 max=1',
      ) +
        inputs('color', '', 'value=#AABBCC', 'value=#abc', 'value=nonsense') +
        GO,
    ),
  },
  'dates and times': {
    html: form(
      inputs('date', 'value=2024-02-29', 'value=2023-02-29', 'value=1/2/2024') +
        inputs('time', 'value=09:30', 'value=25:00') +
        inputs('month', 'value=2024-13', 'value=2024-12') +
        inputs('week', 'value=2024-W09') +
        inputs('datetime-local', 'value="2024-01-02 03:04:00"', 'value=2024-01-02T03:04:10') +
        GO,
    ),
  },
  dirname: {
    html: form(
      `<input name=a dirname=a.dir><p dir=rtl><textarea name=b dirname=b.dir></textarea></p><input name=c dir=auto dirname=c.dir value=שלום>${GO}`,
    ),
  },
};
