import { sh, testRule } from "../examples";

testRule("expression-in-quotes", {
  fires: [
    [
      "a title",
      sh`on: issues
jobs:
  note:
    runs-on: ubuntu-latest
    steps:
      - run: echo "«\${{ github.event.issue.title }}»"`,
      "Pass it in env",
    ],
    [
      "JSON",
      sh`on: issues
jobs:
  note:
    runs-on: ubuntu-latest
    steps:
      - run: echo "«\${{ toJSON(needs) }}»"`,
      "removes its quotes",
    ],
    [
      "single quotes",
      sh`on: issues
jobs:
  note:
    runs-on: ubuntu-latest
    steps:
      - run: echo '«\${{ github.head_ref }}»'`,
      "apostrophe",
    ],
  ],
  silent: [
    [
      "a hash",
      sh`on: issues
jobs:
  note:
    runs-on: ubuntu-latest
    steps:
      - run: echo "\${{ github.sha }}"`,
    ],
    [
      "a comparison",
      sh`on: issues
jobs:
  note:
    runs-on: ubuntu-latest
    steps:
      - run: echo "\${{ github.head_ref == 'a' }}"`,
    ],
    [
      "plain JSON in single quotes",
      sh`on: issues
jobs:
  note:
    runs-on: ubuntu-latest
    steps:
      - run: echo '\${{ toJSON(needs) }}'`,
    ],
  ],
});
