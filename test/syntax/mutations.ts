import type { Random } from "../fuzz/random";

/** Valid lines, with a space between all tokens. `p` prints its arguments. */
const SEEDS = String.raw`
p a "b $x" 'c' \d ; p e && p f || p g
p a | cat > /dev/null 2>&1 ; ! p b
if p a ; then p b ; elif p c ; then p d ; else p e ; fi
if p a ⏎ then p b ⏎ fi
for i in a b ; do p $i ; done
for i ⏎ do p $i ⏎ done > /dev/null
while false ; do p a ; done ; until p b ; do p c ; done
case $x in a | b ) p a ;; ( * ) p b ;; esac
case a in ⏎ a ) p a ⏎ ;; ⏎ b ) ⏎ esac
{ p a ; } ; ( p b ; p c ) | cat
f ( ) { p a ; }
function f { p a ; }
p $( p a ; p b ) "$( p "c d" )" ´ p e ´
p "´ p \"a\" ´" $( case a in ( a ) p b ;; esac )
p $( p a # b ⏎ ) $(( 1 + ( 2 ) ))
p $⟨x:-a⟩ "$⟨u:-"a b"⟩" "$⟨x#'a'⟩" $⟨#x⟩ $⟨u-\a⟩ "$⟨u:-\a⟩"
p "$⟨u:-$⟨x%b⟩⟩" $⟨u:-$( p a )⟩ "$⟨x:+'a' \$⟩"
y=a z="b c" ; p $y "$z" ; export y=b
cat <<E ⏎a $x \$ \\ "b" 'c'⏎E⏎ p a
cat <<'E' | cat ⏎a $x \⏎E⏎ p a
cat <<-E ; p b ⏎→a $( p c ) $⟨u:-a⟩ ´p d´⏎→E⏎ p a
y=$( cat <<E ⏎a (b)⏎E⏎ ) ; p "$y"
{ cat <<E ; cat <<F ; } ⏎a⏎E⏎b⏎F⏎ p c
[[ a == a && ! ( -n $x || b < c ) ]] && p a
[[ $x =~ ^(a|b)+$ ]] || [[ $x ]] ; p a
(( y = 1 + 2 )) ; for (( i = 0 ; i < 2 ; i++ )) ; do p $i ; done
v=( a "b c" ⏎ d ) ; v[1]=e ; p "$⟨v[@]⟩"
typeset v=( [1]=a [2]=b ) ; p "$⟨v[1]⟩"
cat <<< a ; cat <( p b ) ; time p c
p $'a\'b' $"c" $⟨x/a/b⟩ $⟨x:1:1⟩ {a,b}
`
  .trim()
  .split("\n");

const TOKENS =
  String.raw`; ; ;; & && | || ( ) ) { } ! < > >> >& << <<E <<- ⏎ ⏎ \⏎ \ " ' ´ $ $( $(( )) (( $⟨ ⟩ [ ] [[ ]] # = -
  if then else fi for in do done case esac function time a p E x= 2 * ? + @ : % , . ~ é → $x -n == =~`.split(/\s+/);

function mutate(line: string, random: Random): string {
  const glue = random.pick([" ", " ", ""]);
  const units = line.split(glue);
  const at = random.below(units.length);
  const inserted = random.chance(0.7) ? [random.pick(TOKENS)] : [];
  units.splice(at, inserted.length === 0 || random.chance(0.3) ? 1 : 0, ...inserted);
  return units.join(glue);
}

function spelled(line: string): string {
  const marks = { "⏎": "\n", "→": "\t", "´": "`", "⟨": "{", "⟩": "}" };
  return line.replace(/[⏎→´⟨⟩]/g, (mark) => marks[mark as keyof typeof marks]);
}

export const SOUND_LINES = SEEDS.map(spelled);

/** A line of shell that is one or two slips away from a valid one. */
export function mutatedLine(random: Random): string {
  const once = mutate(random.pick(SEEDS), random);
  return `${spelled(random.chance(0.35) ? mutate(once, random) : once)}\n`;
}
