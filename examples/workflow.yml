on: push
jobs:
  changes:
    runs-on: ubuntu-latest
    steps:
      - run: |
          files=$(git diff --name-only HEAD~1)
          echo "files=$files" >> "$GITHUB_OUTPUT"
