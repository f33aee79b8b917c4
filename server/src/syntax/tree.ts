import type { Bytes } from "../bytes/encoding";
import type { Source, Span } from "../bytes/source";
import type { Origin } from "../bytes/text";
import type { SyntaxFeature } from "../dialects/syntax";

// Every node is a span of its file, also inside backticks and after recovery. The tree is the same for every shell.

export interface Word extends Span {
  readonly kind: "word";
  /** As the shell reads it: inside backticks, without their level of backslashes. */
  readonly text: string;
  readonly parts: readonly Part[];
  /** The value after quote removal, if the word has only literals, quoted or not. Braces and globs are not applied. */
  readonly plain: Bytes | undefined;
  /** Room for the interpreter to keep what is the same in every run and shell. A table by word would cost more than it saves. */
  constant: unknown;
}

export type Part = Literal | AnsiString | DoubleQuoted | Parameter | Substitution | Arithmetic | Process | Unread;

/**
 * Bytes as typed. `made` gives the quoting. Braces, glob characters and `~` are plain `unquoted` literals.
 * The span leaves out the quotes; `''` is an empty literal. A backslash-newline leaves no node.
 */
export interface Literal extends Origin {
  readonly kind: "literal";
  readonly bytes: Bytes;
}

/** `$'…'`, which each dialect decodes in its own way. */
export interface AnsiString extends Span {
  readonly kind: "ansi";
  /** What stands between the quotes, undecoded. */
  readonly body: Literal;
}

export interface DoubleQuoted extends Span {
  readonly kind: "double";
  /** Written `$"…"`. */
  readonly localised: boolean;
  readonly parts: readonly Part[];
}

export interface Parameter extends Span {
  readonly kind: "parameter";
  /** A variable's name, digits, or one of `@ * # ? - $ ! 0`. */
  readonly name: string;
  readonly braced: boolean;
  readonly prefix: "!" | "#" | undefined;
  /** `[@]` and `[*]` are words whose `text` is `@` or `*`. */
  readonly index: Word | undefined;
  readonly operation: Operation | undefined;
}

/**
 * The operand of `default` is quoted as its surroundings are. In patterns and replacements, characters with no
 * quotes of their own are `unquoted`, even inside double quotes.
 */
export type Operation =
  | { readonly kind: "default"; readonly operator: "-" | "=" | "+" | "?"; readonly colon: boolean; readonly word: Word }
  | { readonly kind: "remove"; readonly operator: "#" | "##" | "%" | "%%"; readonly pattern: Word }
  | {
      readonly kind: "replace";
      readonly operator: "/" | "//" | "/#" | "/%";
      readonly pattern: Word;
      readonly word: Word;
    }
  | { readonly kind: "slice"; readonly offset: Word; readonly length: Word | undefined }
  | { readonly kind: "case"; readonly operator: "^" | "^^" | "," | ",,"; readonly pattern: Word | undefined }
  | { readonly kind: "transform"; readonly operator: string }
  | { readonly kind: "names"; readonly operator: "@" | "*" };

export interface Substitution extends Span {
  readonly kind: "substitution";
  readonly backticks: boolean;
  readonly body: List;
}

export interface Arithmetic extends Span {
  readonly kind: "arithmetic";
  /** The expression's text: expanded first, and only then read as arithmetic. */
  readonly expression: Word;
}

export interface Process extends Span {
  readonly kind: "process";
  readonly direction: "<" | ">";
  readonly body: List;
}

/** Text whose meaning the parser cannot vouch for. It evaluates to a gap. */
export interface Unread extends Span {
  readonly kind: "unread";
  readonly reason: string;
  /** The expansions inside it, so that their sites are still found. */
  readonly parts: readonly Part[];
}

export interface Assignment extends Span {
  readonly kind: "assignment";
  readonly name: string;
  readonly index: Word | undefined;
  readonly append: boolean;
  readonly value: Word | ArrayValue;
}

export interface ArrayValue extends Span {
  readonly kind: "array";
  /** `[key]=value` and `[key]+=value` have a key. */
  readonly elements: readonly { readonly key: Word | undefined; readonly append: boolean; readonly value: Word }[];
}

interface Redirects extends Span {
  /** The number before the operator, or the name in `{name}>`. */
  readonly descriptor: number | string | undefined;
  /** Where the operator itself starts. */
  readonly operatorStart: number;
}

export interface FileRedirect extends Redirects {
  readonly kind: "redirect";
  readonly operator: ">" | ">>" | ">|" | "<" | "<>" | "<&" | ">&" | "&>" | "&>>";
  readonly target: Word;
}

export interface HereString extends Redirects {
  readonly kind: "herestring";
  readonly word: Word;
}

/** Its span is the operator and the delimiter. */
export interface HereDoc extends Redirects {
  readonly kind: "heredoc";
  readonly stripsTabs: boolean;
  readonly delimiter: Span & { readonly value: string; readonly quoted: boolean };
  /** The span is the body's whole lines as typed. The parts already lack the tabs that `<<-` strips. */
  readonly body: Word;
  /** The terminator's line, with its leading tabs and without its newline; absent if the input ends first. */
  readonly terminator: Span | undefined;
}

export type Redirect = FileRedirect | HereString | HereDoc;

export interface Simple extends Span {
  readonly kind: "simple";
  readonly assignments: readonly Assignment[];
  /** The name and its arguments. Only `declare` and its kin have assignments among them. */
  readonly words: readonly (Word | Assignment)[];
  readonly redirects: readonly Redirect[];
}

export type Condition =
  | { readonly kind: "unary"; readonly operator: string; readonly operand: Word }
  | { readonly kind: "binary"; readonly operator: string; readonly left: Word; readonly right: Word }
  | { readonly kind: "not"; readonly operand: Condition }
  | { readonly kind: "and" | "or"; readonly operands: readonly Condition[] };

export interface CaseItem {
  readonly patterns: readonly Word[];
  readonly body: List;
  readonly terminator: ";;" | ";&" | ";;&";
}

export type List = readonly Command[];

export type Command =
  | Simple
  | (Span &
      (
        | {
            readonly kind: "pipeline";
            readonly stages: List;
            /** For each pipe: is it `|&`? */ readonly withErrors: readonly boolean[];
          }
        | { readonly kind: "not" | "time" | "background" | "coproc"; readonly command: Command }
        | { readonly kind: "and-or"; readonly commands: List; readonly operators: readonly ("&&" | "||")[] }
        | { readonly kind: "group" | "subshell"; readonly body: List }
        | { readonly kind: "redirected"; readonly command: Command; readonly redirects: readonly Redirect[] }
        | {
            readonly kind: "if";
            readonly branches: readonly { readonly condition: List; readonly body: List }[];
            readonly otherwise: List | undefined;
          }
        | { readonly kind: "case"; readonly word: Word; readonly items: readonly CaseItem[] }
        | { readonly kind: "while"; readonly until: boolean; readonly condition: List; readonly body: List }
        | {
            readonly kind: "for" | "select";
            readonly name: Word;
            readonly words: readonly Word[] | undefined;
            readonly body: List;
          }
        | {
            readonly kind: "arithmetic-for";
            readonly initial: Word;
            readonly condition: Word;
            readonly update: Word;
            readonly body: List;
          }
        | { readonly kind: "conditional"; readonly condition: Condition }
        | { readonly kind: "arithmetic-command"; readonly expression: Word }
        | { readonly kind: "function"; readonly name: string; readonly keyword: boolean; readonly body: Command }
        /** Text that could not be parsed, or that nests past the limit. */
        | { readonly kind: "broken"; readonly reason: string }
      ));

export type CommandOf<Kind extends Command["kind"]> = Command & { readonly kind: Kind };

/** What a shell parses in one go before it runs any of it: the top-level commands up to a newline. */
export interface Line extends Span {
  readonly commands: List;
  /** The syntax in it, at any depth, that some shell rejects or reads another way. */
  readonly features: readonly SyntaxFeature[];
  /** It holds a syntax error or comes after one. */
  readonly recovered: boolean;
}

interface SiteBase extends Span {
  /** The command that it is, or that it redirects; for a compound command, the `redirected` node around it. */
  readonly command: Command;
  /** How many pairs of backticks are around it. */
  readonly backticks: number;
  readonly recovered: boolean;
}

/** Spans the whole command. Also behind `command`, `builtin`, `env`, `sudo` and `exec`, and by a path. */
export interface CommandSite extends SiteBase {
  readonly kind: "echo" | "printf" | "print";
  readonly command: Simple;
  /** The word that names it, one of `command.words`. */
  readonly name: Word;
}

/** Spans its redirection, as a here-string does. */
export interface HereDocSite extends SiteBase {
  readonly kind: "heredoc";
  readonly redirect: HereDoc;
}

export interface HereStringSite extends SiteBase {
  readonly kind: "herestring";
  readonly redirect: HereString;
}

export type Site = CommandSite | HereDocSite | HereStringSite;

export interface SyntaxProblem extends Span {
  readonly message: string;
}

export interface Script {
  readonly source: Source;
  readonly lines: readonly Line[];
  /** In source order. */
  readonly sites: readonly Site[];
  readonly problems: readonly SyntaxProblem[];
}
