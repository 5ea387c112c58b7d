format: jb-book
root: chapters/index
parts:
  - caption: Gas through teeth
    numbered: 1
    chapters:
      - file: chapters/throttle
      - file: chapters/egli
      - file: chapters/martin
      - file: chapters/inside
      - file: chapters/carryover
  - caption: Slots and liquids
    numbered: 1
    chapters:
      - file: chapters/fanno
      - file: chapters/slot-method
      - file: chapters/slot-results
      - file: chapters/han-drag
      - file: chapters/han-results
      - file: chapters/water
      - file: chapters/scoreboard
  - caption: Tooth by tooth
    numbered: 1
    chapters:
      - file: chapters/marching
      - file: chapters/geometry
      - file: chapters/swirl
      - file: chapters/real-fluids
  - caption: Your own seal
    numbered: 1
    chapters:
      - file: chapters/which-model
      - file: chapters/jobs
      - file: chapters/measurements
      - file: chapters/design
      - file: chapters/worksheet
      - file: chapters/calculator
  - caption: Reference
    chapters:
      - file: chapters/reference/nomenclature
      - file: chapters/reference/glossary
      - file: chapters/reference/models
      - file: chapters/reference/misprints
      - file: chapters/reference/marching-inputs
      - file: chapters/reference/rig-logs
      - file: chapters/reference/commands
      - file: chapters/reference/api
      - file: chapters/reference/explorers
      - file: chapters/reference/performance
      - file: chapters/reference/contributing
      - file: chapters/reference/bibliography
