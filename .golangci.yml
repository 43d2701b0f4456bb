version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  exclusions:
    rules:
      # Its type differs from one system to the next.
      - linters: [unconvert]
        source: Maxrss
      # The paper's symbol is a capital letter.
      - linters: [gocritic]
        text: "captLocal: `Δ'"
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
