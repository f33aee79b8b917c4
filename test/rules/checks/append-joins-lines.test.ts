import { sh, testRule } from "../examples";

testRule("append-joins-lines", {
  fires: [
    [
      "a log",
      sh`log() { «printf» '%s %s' "$(date)" "$1" >>"$LOGFILE"; }
log started; log ended`,
    ],

    ["two settings", sh`«printf» a=1 >>conf; echo b=2 >>conf`, '"a=1b=2'],
    ["a loop", sh`for h in $1; do «echo» -n "10.0.0.1 $h" >>/etc/hosts; done`],
    ["through tee", sh`«printf» %s "$1" | sudo tee -a ~/.ssh/authorized_keys`],
  ],
  silent: [
    ["a line in parts", sh`printf name= >>conf; echo web >>conf`],
    ["ended by the next write", sh`printf a=1 >>.env; echo >>.env`],
    ["dots", sh`for i in 1 2; do printf . >>a.log; done`],
    ["a whole file", sh`printf a=1 >.env`],
  ],
});
