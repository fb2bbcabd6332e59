# A step that other pipelines use by this file's name.
template:
  inputs:
    message: { type: string, required: true }
  step:
    name: announce
    run: echo "announcing that ${{ inputs.message }}"
