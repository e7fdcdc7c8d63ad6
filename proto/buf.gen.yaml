version: v2
clean: true
inputs:
  - directory: proto
plugins:
  - local: [node, node_modules/ts-proto/protoc-gen-ts_proto]
    out: libs/client-ts/src/generated
    opt:
      - forceLong=bigint
      - useJsTypeOverride=true
      - oneof=unions-value
      - outputServices=generic-definitions
      - importSuffix=.js
      - removeEnumPrefix=true
      - unrecognizedEnum=false
      - useExactTypes=false
      - comments=false
