# Has no "on:", so it starts only by hand. A release to production waits for a person.
#   switchyard runs start release -i version=1.4.0 -i environment=production
#   switchyard runs approve release
pipeline:
  inputs:
    version: { type: string, required: true, description: The version to release }
    environment: { type: string, enum: [staging, production], default: staging }
  stages:
    - name: release
      steps:
        - name: package
          run: echo "packaged <+inputs.version>"
        - name: sign-off
          if: ${{ inputs.environment == 'production' }}
          approval: { uses: harness, with: { message: "Release <+inputs.version> to production?" } }
        - name: deploy
          run: echo "deployed <+inputs.version> to <+inputs.environment>"
