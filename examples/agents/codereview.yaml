# Reviews each pull request, and again when someone writes "@codereview". A fork's waits for approval.
# Needs the connector "llm" and the secret "github_token".
agent:
  on:
    - pull_request
    - comment_mention: { agents: codereview }
  if: trigger.pullReq
  concurrency: { group: "review-<+trigger.repo>-<+trigger.pullReq>", on-conflict: replace }
  clone: { depth: 0 }
  mcp:
    github:
      url: https://api.githubcopilot.com/mcp/
      headers: { Authorization: "Bearer ${{ secrets.github_token }}" }
      allowed: [pull_request_read, add_issue_comment]
  rules:
    - Report faults in behaviour, security and tests. Leave style alone. Change no file.
  stages:
    - steps:
        - name: review
          agent:
            connector: llm
            max_turns: 30
            task: |
              Review pull request <+trigger.pullReq> of <+trigger.repo>, which is checked out here, and post one comment.
              Its title: <+trigger.title>
              What you were asked, if anything: <+trigger.commentBody>
