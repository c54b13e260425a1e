version: "2"

run:
  build-tags: [e2e, kernel]

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - forbidigo
    - gocritic
    - intrange
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    forbidigo:
      forbid:
        - pattern: ^regexp\.MustCompile$
          msg: use lazy.Regexp, so that the program starts quickly
    misspell:
      ignore-rules: [mosquitto]
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets: [std-error-handling]
    paths: [node_modules]
    rules:
      - path: (_test\.go$|^(bench|e2e|internal/testkit|internal/text/lazy)/)
        linters: [forbidigo]

formatters:
  enable: [gofmt]
