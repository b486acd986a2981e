# From the project's root:  docker build -f docker/Dockerfile -t filond .
# It starts the daemon. For the command:  docker run --rm --entrypoint filon filond 'sin(x^2)' 0 inf
# BASE can be a Debian or Ubuntu image with GCC 11 or later: from Debian 12 and Ubuntu 22.04 on.
# The package works out which libraries it needs there.
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
WORKDIR /src
COPY docker/need-packages docker/
RUN docker/need-packages build deb
COPY . .
RUN make -j"$(nproc)" deb

FROM ${BASE}
COPY --from=build /src/build/filon_*.deb /tmp/
RUN apt-get update && apt-get install -y --no-install-recommends /tmp/filon_*.deb \
    && apt-get clean && rm -rf /var/lib/apt/lists/* /tmp/*.deb
USER 65532:65532
ENV FILOND_HOST=0.0.0.0
EXPOSE 8080
# Set the port with FILOND_PORT, not with a flag, so that the health check sees it too.
HEALTHCHECK --interval=10s --timeout=3s --start-period=5s CMD ["filond", "--health-check"]
ENTRYPOINT ["filond"]
