# Two images: the server (the default target), and the default image of steps (--target step).
ARG BASE=node:22-bookworm-slim
ARG STEP_BASE=node:22-bookworm

FROM ${BASE} AS bundle
# A folder of the context that `npm run build` has filled, such as dist. With it, the build needs no network.
ARG BUNDLE=
WORKDIR /source
COPY . .
RUN set -e; \
    mkdir -p /out/opt /out/usr/local/bin; \
    if [ -n "$BUNDLE" ]; then cp -r "$BUNDLE" /out/opt/switchyard; else node scripts/build.js --out /out/opt/switchyard; fi; \
    cp LICENSE /out/opt/switchyard/; \
    printf '#!/bin/sh\nexec node /opt/switchyard/switchyard.js "$@"\n' >/out/usr/local/bin/switchyard; \
    chmod -R a+rX /out; \
    chmod a+x /out/usr/local/bin/switchyard

# Its base brings bash, git and node.
FROM ${STEP_BASE} AS step
COPY --from=bundle /out /
CMD ["bash"]

FROM ${BASE} AS server
# Git reads the repositories that no forge's API can. A build without a network goes on without it.
RUN command -v git || { apt-get update && apt-get install --yes --no-install-recommends git ca-certificates && \
    rm -rf /var/lib/apt/lists/*; } || echo "warning: this image has no git" >&2
COPY --from=bundle /out /
ENV NODE_ENV=production SWITCHYARD_DATA_DIR=/tmp/switchyard
USER 1000:1000
EXPOSE 8080
ENTRYPOINT ["switchyard"]
CMD ["--help"]
