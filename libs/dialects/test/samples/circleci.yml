version: 2.1
orbs:
  node: circleci/node@7
  go: circleci/go@2
  python: circleci/python@3
  ruby: circleci/ruby@2
  maven: circleci/maven@2
  chat: acme/chat@1
parameters:
  deep: { type: boolean, default: false }
executors:
  base:
    parameters:
      tag: { type: string, default: stable }
    docker:
      - image: cimg/base:<< parameters.tag >>
        auth: { username: robot, password: $REGISTRY_PASSWORD }
      - image: cimg/postgres:17.0
        environment: { POSTGRES_USER: test }
    working_directory: ~/app
commands:
  greet:
    parameters:
      who: { type: string, default: world }
      then: { type: steps, default: [] }
    steps:
      - run: echo "hello << parameters.who >> on $CIRCLE_BRANCH" | tee greeting
      - steps: << parameters.then >>
jobs:
  build:
    parameters:
      flavour: { type: string }
    executor: { name: base, tag: current }
    steps:
      - checkout
      - restore_cache:
          keys:
            - deps-{{ checksum "lock" }}
            - deps-
      - greet:
          who: << parameters.flavour >>
          then:
            - run: echo 'export MODE=fast' >> "$BASH_ENV"
      - when:
          condition: << pipeline.parameters.deep >>
          steps: [{ run: make deep }]
      - unless:
          condition: { equal: [main, << pipeline.git.branch >>] }
          steps: [{ run: { command: make preview, working_directory: ~/app/web } }]
      - save_cache:
          key: deps-{{ checksum "lock" }}
          paths: [~/app/deps]
      - store_artifacts: { path: out }
  tools:
    executor: go/default
    steps:
      - checkout
      - go/mod-download-cached
      - go/test: { race: true, covermode: atomic }
      - ruby/install: { version: "3.4" }
      - ruby/install-deps
  ship:
    machine: true
    steps:
      - run: { command: ./ship, when: always }
      - chat/notify
workflows:
  main:
    jobs:
      - build:
          matrix:
            parameters: { flavour: [mint, lime, plum] }
            exclude: [{ flavour: plum }]
      - tools
      - node/test: { version: "22.1", pkg-manager: yarn }
      - maven/test
      - hold:
          type: approval
          requires: [build]
          filters:
            branches: { only: [main, /release-.*/] }
      - ship: { requires: [hold], context: production }
  nightly:
    triggers:
      - schedule: { cron: "0 2 * * *" }
    jobs:
      - python/test: { test-tool: pytest }
