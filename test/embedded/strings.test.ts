import { describe, expect, test } from "vitest";
import { textOf } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";
import { isInstalled, runShell } from "../support/shells";
import { after, cursorOn, fixOn, found, hoverOn, lastSite } from "./reading";

const bash = (text: string) => analyseScript(`#!/bin/bash\n${text}\n`);

describe.runIf(isInstalled("bash") && isInstalled("dash"))("the bytes are the real shells'", () => {
  test.each([
    String.raw`dash -c "echo -e 'a\tb'"`,
    String.raw`n=1; bash -c "n=2; echo $n \$n"`,
    String.raw`bash -c 'echo "$0 got $1 of $#"' job x y`,
    String.raw`dash -ec 'echo '\''a  b'\'' "é\\\\n"'`,
    String.raw`export A=1; B=2 bash -c 'echo "$A$B"'`,
    String.raw`export A=1; env A=3 nice dash -c 'echo "$A"'`,
    String.raw`v='a  "b"'; bash -c "echo $v"`,
    String.raw`bash -c $'echo \'a\tb\''`,
    String.raw`X=5 bash -c 'dash -c "echo \"$X\t\\\$X\""'`,
    String.raw`code='echo -n "a\tb"'; dash -c "$code"`,
    String.raw`run() { dash -c "$1"; }; run 'echo "a\tb"'`,
    String.raw`f() { local v=in; eval 'echo "$v $1"'; }; f arg`,
    String.raw`n=v; v=7; eval echo \$$n`,
    String.raw`v=done; trap 'echo "$v"' EXIT`,
    String.raw`v=1; trap "echo $v" EXIT; v=2`,
    String.raw`bash -s one <<<'echo "$1"'`,
    'n=1\ndash <<END\nn=2\necho "$n \\$n a\\\\\\\\b"\nEND',
    "cat <<-'END' | bash\n\tn=2\n\techo \"$n\"\n\tEND",
  ])("%s", async (text) => {
    expect(lastSite(await bash(text))?.output).toBe(runShell("bash", text).stdout);
  });
});

describe("what is not known is a gap", () => {
  test.each([
    ["bash -c \"echo 'a $1'\"", "a ‹$1›\n"],
    ["for h in a b; do bash -c \"echo 'on $h'\"; done", "on ‹$h›\n"],
    ["for h in 1 1 1 1 1 1 1 1 1 2; do bash -c \"echo 'on $h'\"; done", "on ‹$h›\n"],
    ["for h in a b; do H=$h bash -c 'echo \"on $H\"'; done", "on ‹$H›\n"],
    ["v=1; bash -c 'echo \"v=$v\"'", "v=‹$v›\n"],
    ["export v=1; sudo bash -c 'echo \"v=$v\"'", "v=‹$v›\n"],
    ["export v=1; ssh web 'echo \"v=$v\"'", "v=‹$v›\n"],
    ["v=1; trap 'echo \"v=$v\"' EXIT; v=2", "v=‹$v›\n"],
    ["find . -exec bash -c 'echo \"at {}\"' \\;", "at ‹{}›\n"],
    ["xargs -I% bash -c 'echo \"at %\"'", "at ‹%›\n"],
    ['eval "echo \\"v=\\$$1\\""', "v=‹\\$$1›\n"],
  ])("%s", async (text, output) => expect(lastSite(await bash(text))?.output).toBe(output));
});

describe("which shell runs it", () => {
  test.each([
    ["sh -c 'echo a'", "sh"],
    ["$SUDO /bin/dash -c 'echo a'", "dash"],
    ["ssh -p 22 -o A=b web 'echo a'", "bash"],
    ["ssh $OPTIONS me@web 'echo a'", "bash"],
    ["ssh web sudo zsh -s <<END\necho a\nEND", "zsh"],
    ["ssh web \"sh -c 'echo a'\"", "sh"],
    ["su - joe -s /bin/ksh -c 'echo a'", "ksh"],
    ["sudo -i <<END\necho a\nEND", "bash"],
    ["docker run --rm -v a:/b alpine:3 sh -c 'echo a'", "busybox"],
    ["docker exec -i web sh <<END\necho a\nEND", "dash,busybox,bash-posix"],
    ["docker run --entrypoint=/bin/sh debian -c 'echo a'", "dash"],
    ["kubectl run a --image=busybox -- sh -c 'echo a'", "busybox"],
    ["busybox sh -c 'echo a'", "busybox"],
    ["su joe --shell=/bin/zsh --command='echo a'", "zsh"],
    ['ssh web "cd /srv && zsh" <<END\necho a\nEND', "zsh"],
    ["gcloud compute ssh web --command 'echo a'", "bash"],
    ["find . -exec sh -c : \\; -exec zsh -c 'echo a' \\;", "zsh"],
    ["kubectl exec web -- bash --posix -c 'echo a'", "bash-posix"],
  ])("%j: %s", async (text, name) => {
    const analysis = await analyseScript(`#!/bin/ash\n${text}\n`.replace("ash", name === "busybox" ? "dash" : "ash"));
    expect(analysis.targetsAt(cursorOn(analysis, "echo").start).name).toBe(name);
  });

  test.each([
    "bash -n -c 'echo a'",
    "bash script.sh -c 'echo a'",
    "useradd -s /bin/sh -c 'echo a' joe",
    "python3 -c 'print(1)'",
    "sh() { :; }; sh -c 'echo a'",
  ])("%s starts none", async (text) => expect(lastSite(await bash(text))).toBeUndefined());

  test.each(["grep bash <<END\necho a\nEND", "ssh web 'cat >f' <<END\necho a\nEND"])("%j is fed data", async (text) =>
    expect(lastSite(await bash(text))?.kind).toBe("heredoc"),
  );

  test("a login shell is an assumption", async () => {
    expect(lastSite(await bash("ssh web 'echo a'"))?.caveats).toEqual(["the login shell that ssh starts is bash"]);
  });
});

describe("previews", () => {
  test("the hover says which side expands what", async () => {
    const hover = hoverOn(await bash('n=1\nssh web "echo $n \\$HOME"'), "echo");
    expect(hover).toContain("The local shell expands $n first");
    expect(hover).toContain("turns \\$ into $, and leaves that to the remote one");
  });

  test("a place leads back to its command", async () => {
    const analysis = await bash('echo first\nsh -c "printf \\"a\\n\\""');
    const { previews, source } = analysis;
    const place = previews.explainAt(source.text.indexOf("printf"))?.place ?? expect.unreachable();
    expect(textOf({ source, ...place })).toBe('printf \\"a\\n\\"');
    expect(previews.copy(place, "hex")?.replace(/\s/g, "")).toBe("610a");
    expect(previews.output({ form: "text", place })?.offsets[0]).toBe(source.text.indexOf("a\\n"));
    expect(previews.escapes().map((span) => [textOf({ source, ...span }), span.expanded])).toEqual([["\\n", true]]);
    expect(previews.hints("all").at(-1)).toMatchObject({ place, offset: source.text.length - 1 });
  });

  test("the here-doc keeps its own hover", async () => {
    const analysis = await bash("bash <<END\necho a\nEND");
    expect(hoverOn(analysis, "<<")).toMatch(/^here-doc/);
    expect(hoverOn(analysis, "echo")).toMatch(/^echo/);
  });
});

describe("findings", () => {
  test("point at the outer text", async () => {
    expect(found(await bash('sh -c "echo -e x"'))).toEqual(["echo-option-printed -e"]);
  });

  test("a command that runs twice has one", async () => {
    expect(found(await bash("for h in a b; do ssh $h \"printf '%s %s' $h\"; done"))).toEqual([]);
    expect(found(await bash("for h in a b; do ssh $h \"printf '%s %s' '$h'\"; done"))).toEqual([
      "printf-argument-count %s",
    ]);
  });

  test("what eval is given may be any code", async () => {
    expect(found(await bash("eval \"printf 'a' $1\""))).toEqual([]);
  });

  test.each(["sh -c 'echo -e x'", "sh <<'END'\n:\necho -e x\nEND"])("a comment turns off %j", async (text) => {
    const analysis = await bash(text);
    expect(found(analysis)).toHaveLength(1);
    const disabled = await analyseScript(after(analysis, fixOn(analysis, "-e", "disable-rule")) ?? "");
    expect(found(disabled)).toEqual([]);
    expect(lastSite(disabled)?.output).toBe("-e x\n");
    expect(disabled.fixes.all({ unsafe: true }).edits).toEqual([]);
  });
});

describe("fixes", () => {
  test.each([
    [String.raw`bash -c 'echo "a $HOME"'`, String.raw`bash -c 'printf "a %s\n" "$HOME"'`],
    [String.raw`bash -c "echo \"a \$HOME\""`, String.raw`bash -c "printf 'a %s\n' \"\$HOME\""`],
    [String.raw`n=1; bash -c "echo \"a $n\""`, String.raw`n=1; bash -c "printf 'a %s\n' \"$n\""`],
    ['bash <<END\necho "a \\$HOME"\nEND', "bash <<END\nprintf 'a %s\\n' \"\\$HOME\"\nEND"],
  ])("%j keeps its quoting", async (text, fixed) => {
    const analysis = await bash(text);
    expect(after(analysis, fixOn(analysis, "echo", "echo-to-printf"))).toBe(`#!/bin/bash\n${fixed}\n`);
  });

  test.each([
    ["ssh web echo a", "not in quotes"],
    ["code='echo a'; bash -c \"$code\"", "passed on as a value"],
    ['eval "echo -n \\$$1"', "may give any code"],
    ["e=; bash -c \"echo 'a'$e'b'\"", "as it is"],
  ])("%s is refused", async (text, reason) => {
    const analysis = await bash(text);
    expect(fixOn(analysis, "echo", "echo-to-printf")).toBeUndefined();
    const refused = analysis.fixes.refusedAt(cursorOn(analysis, "echo")).find(({ id }) => id === "echo-to-printf");
    expect(refused?.reason).toContain(reason);
    expect(analysis.fixes.convertEchoes().left.map((left) => left.reason)).toEqual([refused?.reason]);
  });
});
