// The syntax of a .spiseq file, line by line. Every text parses: a line that fits no statement
// becomes a `broken` one. The nodes are those of server/src/language/parse/syntax.ts, and blocks are
// nested afterwards, so that a missing `end` spoils nothing here.

{{
  const PRECEDENCE = new Map(
    ['||', '&&', '== != < <= > >=', '|', '^', '&', '<< >>', '+ -', '* / %'].flatMap(
      (level, tightness) => level.split(' ').map((operator) => [operator, tightness]),
    ),
  );

  const ESCAPES = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '"': 34, "'": 39, '?': 63, '\\': 92 };

  const utf8 = new TextEncoder();

  function firstBadGroup(groups) {
    for (const [group] of groups.matchAll(/\S+/g)) {
      if (group.length % 2 || /[^0-9a-f]/i.test(group)) return group;
    }
  }

  function concatenated(parts) {
    if (parts.length === 1) return Uint8Array.from(parts[0]);
    const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
    parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
    return bytes;
  }

  /** Joins `a op b op c` into a tree, from the left. */
  function byPrecedence(first, rest) {
    let next = 0;
    function climb(left, loosest) {
      while (next < rest.length && PRECEDENCE.get(rest[next][0]) >= loosest) {
        const [operator, operand] = rest[next++];
        const right = climb(operand, PRECEDENCE.get(operator) + 1);
        left = { kind: 'binary', start: left.start, end: right.end, operator, left, right };
      }
      return left;
    }
    return climb(first, 0);
  }
}}

{
  const { maxNesting = Infinity, maxOperators = Infinity } = options;
  let inSequence = options.inSequence ?? false;
  let nesting = 0;
  let operators = 0;
  let tokenError;

  function node(kind, fields) {
    const { start, end } = range();
    return { kind, start, end, ...fields };
  }

  function word() {
    const { start, end } = range();
    return { start, end, text: text().normalize() };
  }

  function statement(kind, fields) {
    const { start, end } = range();
    const first = /^\.?\w+/.exec(text())[0];
    const keyword = { start, end: start + first.length, text: first.toLowerCase() };
    return { kind, start, end, keyword, ...fields };
  }

  /** Records a line's first error within a token. The rest of the line still parses. */
  function refuse(message, code = 'syntax') {
    const { start, end } = range();
    tokenError ??= { start, end, code, message };
    return node('broken', { words: [] });
  }

  /** Later passes recurse over expressions, so their depth is bounded here. */
  function tooMany(count) {
    operators += count;
    return operators > maxOperators && refuse(`A line may have at most ${maxOperators} operators.`);
  }
}

// Lines

File = Line|.., Newline|

Line
  = _ label:(@Name _ ":" _)? body:(@AnyStatement _ &LineEnd / @Broken _)? comment:Comment? {
      const { start, end } = range();
      const line = { start, end, label: label ?? undefined, statement: body ?? undefined, comment: comment ?? undefined, tokenError, inSequence };
      const keyword = body?.keyword?.text ?? body?.words?.[0]?.text.toLowerCase();
      if (['sequence', 'routine', 'test', 'end'].includes(keyword)) inSequence = keyword === 'sequence';
      tokenError = undefined;
      operators = 0;
      return line;
    }

// These two start rules fail, and so tell what a broken line lacks.
Statement = _ @AnyStatement _ LineEnd
LoneExpression
  = _ value:Expression _ LineEnd { return tokenError ? error(tokenError.message) : value; }

// Its words still count as names, so that one typo gives one error.
Broken
  = pieces:Piece|1.., _| { return node('broken', { words: pieces.filter((piece) => piece?.text) }); }

Piece
  = '"' ('\\' [^\r\n] / [^"\r\n])* '"'? { return null; }
  / "'" ('\\' [^\r\n] / [^\r\n]) "'" { return null; }
  / [0-9] NamePart* { return null; }
  / "." name:Name { return { start: name.start - 1, end: name.end, text: `.${name.text}` }; }
  / Name
  / [,)\]]+ { return null; }
  / !LineEnd . { return null; }

AnyStatement = &"." @Directive / Assignment / Header / Opcode / Control / Action / CallStatement

// Directives

Directive
  = ".equ"i Gap name:Name Comma value:Expression
    { return statement('constant', { name, value }); }
  / ".include"i Gap source:(LibraryName / String)
    { return statement('include', { source }); }
  / ".byte"i Gap operand:Expression
    { return statement('opcode', { operand }); }
  / (".target"i / ".via"i / ".timing"i / ".ecc"i / ".device"i / ".inject"i / ".occ"i) Gap choice:Name settings:(Comma @Option)*
    { return statement('directive', { choice, value: undefined, options: settings }); }
  / (".n1"i / ".n2"i) Gap settings:Option|1.., Comma|
    { return statement('directive', { choice: undefined, value: undefined, options: settings }); }
  / (".count1"i / ".count2"i / ".counter"i / ".match"i / ".mm"i) Gap value:Expression settings:(Comma @Option)*
    { return statement('directive', { choice: undefined, value, options: settings }); }

LibraryName "`<seeprom>`"
  = "<" _ name:Name _ ">" { return node('library', { name }); }

Option
  = name:Name value:(Equals @Expression)? { return node('option', { name, value: value ?? undefined }); }

// Definitions

Header
  = "sequence"i Gap name:Name parameters:(Open @DefaultedParameter|.., Comma| Close)?
    { return statement('sequence', { name, parameters: parameters ?? [], body: [] }); }
  / "routine"i Gap name:Name parameters:(Open @Parameter|.., Comma| Close)?
    { return statement('routine', { name, parameters: parameters ?? [], body: [] }); }
  / "test"i Gap title:String expects:(_ Expects _ @Code|1.., Comma|)?
    { return statement('test', { title, expects: expects ?? [], parameters: [], body: [] }); }

Expects "`expects`" = "expects"i !NamePart

Code "a diagnostic code" = NamePart (NamePart / "-")* { return word(); }

Parameter = name:Name { return node('parameter', { name, value: undefined }); }

DefaultedParameter
  = name:Name Equals value:Expression { return node('parameter', { name, value }); }

// In a sequence

// Outside a sequence, `stop()` calls a routine.
Opcode
  = Mnemonic !NamePart !(&{ return !inSequence; } _ "(") operand:(_ @Expression)?
    { return statement('opcode', { operand: operand ?? undefined }); }

Mnemonic
  = "select"i / "deselect"i / "shift_n1"i / "shift_n2"i / "stop"i
  / "bne_rdr"i / "bne_inc1"i / "bne_inc2"i / "transfer_tdr"i

// In a routine or a test

Control
  = "end"i !NamePart
    { return statement('end'); }
  / "let"i Gap name:Name Equals value:Expression
    { return statement('let', { name, value }); }
  / "if"i Gap condition:Expression
    { return statement('if', { chained: undefined, condition, body: [], otherwise: [] }); }
  / "else"i Gap chained:If _ condition:Expression
    { return statement('if', { chained, condition, body: [], otherwise: [] }); }
  / "else"i !NamePart !(_ If)
    { return statement('else'); }
  / kind:("break"i / "continue"i) !NamePart !(_ "(")
    { return statement(kind.toLowerCase()); }
  / "while"i Gap condition:Expression
    { return statement('while', { condition, body: [] }); }
  / "repeat"i Gap count:Expression counter:(_ "as"i Gap @Name)?
    { return statement('repeat', { count, counter: counter ?? undefined, body: [] }); }
  / "return"i !NamePart value:(_ @Expression)?
    { return statement('return', { value: value ?? undefined }); }

If "`if`" = "if"i !NamePart { return word(); }

// No word is reserved, so `end = 1` assigns to a variable that is named `end`.
Assignment
  = name:Name _ &Sign sign:Sign _ value:Expression
    { return node('assign', { name, sign, value }); }
  / name:Name _ &Step sign:Step
    { return node('assign', { name, sign, value: { kind: 'integer', start: sign.start, end: sign.end, value: 1n } }); }

Sign = ("<<" / ">>" / [-+*/%&^|])? "=" !"=" { return word(); }

Step = ("++" / "--") { return word(); }

Action
  = "load"i Gap name:Name args:Arguments?
    { return statement('load', { name, args: args ?? [] }); }
  / "send"i Gap args:Expression|1.., Comma|
    { return statement('send', { args }); }
  / "print"i !NamePart args:(_ @Expression|1.., Comma|)?
    { return statement('print', { args: args ?? [] }); }
  / "expect"i Gap condition:Expression why:(Comma @String)?
    { return statement('expect', { condition, why: why ?? undefined }); }
  / "wait"i Gap condition:Name index:(_ @Expression)?
    { return statement('wait', { condition, index: index ?? undefined }); }
  / "delay"i Gap amount:Expression _ unit:TimeUnit
    { return statement('delay', { amount, unit }); }
  / kind:("pace"i / "reset"i) !NamePart
    { return statement(kind.toLowerCase(), { args: [] }); }
  / kind:("engine"i / "reply"i) Gap value:Expression
    { return statement(kind.toLowerCase(), { args: [value] }); }
  / kind:("write"i / "poke"i / "putcfam"i) Gap args:Expression|2, Comma|
    { return statement(kind.toLowerCase(), { args }); }

TimeUnit "`ns`, `us` or `ms`"
  = ("ns"i / "us"i / "ms"i) !NamePart { return node('unit', { text: text().toLowerCase() }); }

CallStatement = call:Call { return node('invoke', { call }); }

// Expressions

Expression
  = &{ nesting++; return true; } value:(WithinNesting @Operations)? &{ nesting--; return value; }
    { return value; }

WithinNesting
  = &{ return nesting <= maxNesting || !refuse(`Brackets may nest at most ${maxNesting} deep.`); }

Operations
  = first:Unary rest:(_ @BinaryOperator _ @Unary)*
    { return rest.length === 0 ? first : tooMany(rest.length) || byPrecedence(first, rest); }

BinaryOperator "an operator"
  = "<<" / ">>" / "<=" / ">=" / "==" / "!=" / "&&" / "||" / !"//" @[*/%+\-&^|<>]

Unary
  = signs:(@UnaryOperator _)* operand:Indexed {
      if (signs.length === 0) return operand;
      return tooMany(signs.length) || signs.reduceRight(
        (inner, { start, operator }) => ({ kind: 'unary', start, end: inner.end, operator, operand: inner }),
        operand,
      );
    }

UnaryOperator "a value" = operator:[~!] { return { start: offset(), operator }; }

Indexed
  = first:Primary indices:Subscript* {
      if (indices.length === 0) return first;
      return tooMany(indices.length) || indices.reduce(
        (target, { end, index }) => ({ kind: 'index', start: target.start, end, target, index }),
        first,
      );
    }

Subscript = _ "[" _ index:Expression _ "]" { return { end: range().end, index }; }

Primary
  = Literal
  / name:Name args:Arguments? { return args ? node('call', { name, args }) : { kind: 'name', start: name.start, end: name.end, name }; }
  / "(" _ inner:Expression Close { return node('group', { inner }); }
  / "[" _ items:Expression|.., Comma| _ "]" { return node('list', { items }); }

Call = name:Name args:Arguments { return node('call', { name, args }); }

Arguments = Open @Expression|.., Comma| Close

// Literals

Literal "a value" = Integer / Character / HexBytes / String

Integer
  = digits:$Digits (Suffix !NamePart)? rest:$(!TimeUnit NamePart+)? {
      const plain = digits.replaceAll('_', '');
      if (rest) return refuse(`\`${text()}\` is not a number. Write one as 42, 0x2A or 0b101010.`);
      if (/^0\d/.test(plain)) {
        const bare = plain.replace(/^0+(?=.)/, '');
        return refuse(`C would read \`${digits}\` as octal. Write ${bare} for decimal, or 0x${bare} for hex.`);
      }
      const value = plain.length <= 1000 ? BigInt(plain) : -1n;
      if (value >> 64n) return refuse('This number does not fit in 64 bits. For a longer value, use bytes: x"01 02 ...".', 'out-of-range');
      const { start, end } = range();
      return { kind: 'integer', start, end, value };
    }

Digits
  = "0x"i "_"* HexDigit (HexDigit / "_")*
  / "0b"i "_"* [01] [01_]*
  / [0-9] [0-9_]*

Suffix = "u"i ("ll"i / "l"i)? / ("ll"i / "l"i) "u"i?

Character
  = "'" parts:(Escape / [^'\\\r\n]+ { return utf8.encode(text()); })* closed:"'"? {
      if (!closed) return refuse("This character has no closing `'`.");
      if (parts.length === 1 && parts[0].length === 1) return node('integer', { value: BigInt(parts[0][0]) });
      return refuse('Single quotes hold one byte, such as \'A\'. Text takes double quotes: "like this".');
    }

HexBytes
  = "x"i '"' inside:$[^"\r\n]* closed:'"'? {
      if (!closed) return refuse('These bytes have no closing `"`.');
      const groups = inside.replaceAll('_', '');
      const bad = firstBadGroup(groups);
      if (bad) return refuse(`\`${bad.slice(0, 20)}\` is not whole bytes in hex. Write two digits for each byte: x"03 00 0100".`);
      const digits = groups.replace(/\s+/g, '');
      return node('hex', { bytes: new Uint8Array(digits.length / 2).map((_, i) => parseInt(digits.substr(2 * i, 2), 16)) });
    }

String "text in quotes"
  = '"' parts:(Characters / Escape)* closed:'"'? {
      if (!closed) return refuse('This text has no closing `"`.');
      const hasError = parts.some((part) => part.kind === 'broken');
      return hasError ? node('broken', { words: [] }) : node('string', { bytes: concatenated(parts) });
    }

Characters
  = [^"\\\r\n]+ {
      if (!text().includes('\uFFFD')) return utf8.encode(text());
      return refuse('This text has a character that is not UTF-8. Save the file as UTF-8, or write the byte as \\xE9.');
    }

Escape
  = "\\x" digits:$HexDigit|1..2| { return [parseInt(digits, 16)]; }
  / "\\" digits:$([0-3] [0-7] [0-7] / [0-7]|1..2| ![0-7]) { return [parseInt(digits, 8)]; }
  / "\\" digits:("u" @$HexDigit|4| / "U" @$("00" ("0" HexDigit / "10") HexDigit|4|))
    { return utf8.encode(String.fromCodePoint(parseInt(digits, 16))); }
  / "\\" letter:[^\r\n]? {
      if (Object.hasOwn(ESCAPES, letter)) return [ESCAPES[letter]];
      return refuse(`\`${text()}\` is not an escape. Write \\\\ for a backslash, or / in a path.`);
    }

HexDigit = [0-9a-fA-F]

// Words and spaces

Name "a name"
  = ([a-zA-Z_] / &[^\0-\x7F] [\p{ID_Start}]u) NamePart* { return word(); }

NamePart = [a-zA-Z0-9_] / &[^\0-\x7F] [\p{ID_Continue}]u

Gap = !NamePart _
Comma = _ "," _
Equals = _ "=" _
Open = _ "(" _
Close = _ ")"

Comment = (";" / "//") [^\r\n]* { const { start, end } = range(); return { start, end, text: text() }; }

LineEnd "the end of the line" = &(";" / "//" / [\r\n] / !.)

Newline = "\r\n" / [\r\n]

// White space, with the invisible characters that come along when text is pasted from a web page.
// The parser keeps an array for each repetition, so a long run is taken in pieces.
_ "" = ($[ \t\f\u00A0\u2000-\u200B\u202F\u3000\uFEFF]|1..1000|)*
