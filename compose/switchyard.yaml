# The config file of every service. Add your sources here; see docs/configuration.md.
publicUrl: ${PUBLIC_URL}
docker:
  network: ${STEPS_NETWORK}
agents:
  gatewayUrl: http://gateway:8080
  apiUrl: http://api:8080
