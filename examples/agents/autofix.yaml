# When a run fails, an agent reads its log and proposes a fix on a branch of its own.
# Needs the connector "llm" and the secret "autofix_push_token".
agent:
  on:
    pipeline_failed: { repos: "**" }
  inputs:
    # The token goes to the host of the repository, so name yours here.
    cloneUrl: { default: <+trigger.cloneUrl>, pattern: 'https://github\.com/.+', required: true }
  limit: { runs: 3, per: 1h, key: <+trigger.repo> }
  concurrency: { group: "autofix-<+trigger.repo>-<+trigger.branch>", on-conflict: skip }
  clone: { repo: <+inputs.cloneUrl> }
  rules:
    - Change as little as it takes. Never weaken, skip or delete a test.
  stages:
    - name: fix
      steps:
        - name: read the log
          # Only a run of Switchyard's own has a log here; another system's event brings its error message.
          if: switchyard.token
          run:
            script: curl -fsS --oauth2-bearer "$TOKEN" "<+switchyard.url>/api/v1/runs/<+trigger.executionId>/logs" >"$HOME/failure.log"
            env: { TOKEN: <+switchyard.token> }
        - name: autofix
          agent:
            connector: llm
            max_turns: 40
            task: |
              The pipeline <+trigger.pipeline> failed: <+trigger.errorMessage>
              Its log, if there is one, is $HOME/failure.log. Find the cause, fix it, and check the fix.
        - name: collect
          run: |
            git add --all
            git diff --cached --stat
            echo "PATCH=__B64__$(git diff --cached --binary | base64 | tr -d '\n')" >>"$HARNESS_OUTPUT_FILE"
    # A stage of its own has a fresh clone, so no hook or setting that the agent wrote can meet the token.
    - name: propose
      if: steps.collect.outputs.PATCH
      steps:
        - name: push
          run:
            env:
              PATCH: <+steps.collect.outputs.PATCH>
              TOKEN: ${{ secrets.autofix_push_token }}
            script: |
              printf '%s\n' "$PATCH" | git apply --index
              git -c user.name=autofix -c user.email=autofix@example.com commit --quiet -m "Fix <+trigger.pipeline>"
              git -c credential.helper='!f() { echo username=x-access-token; echo "password=$TOKEN"; }; f' \
                push origin "HEAD:refs/heads/autofix/$HARNESS_BUILD_ID"
