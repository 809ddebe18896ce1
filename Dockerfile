FROM rust:1.95-slim-bookworm AS build
WORKDIR /src
COPY scripts/lib/packages.sh scripts/lib/
RUN bash -ec 'source scripts/lib/packages.sh; require_build_tools' && rm -rf /var/lib/apt/lists/*
COPY . .
# HiGHS and the dependencies outlive a build in the caches. Cargo judges our own files by their
# times, which mean nothing across checkouts, so `touch` makes sure that they are compiled.
RUN --mount=type=cache,id=firstmover-registry,target=/usr/local/cargo/registry,sharing=locked \
    --mount=type=cache,id=firstmover-highs,target=/root/.cache/firstmover \
    --mount=type=cache,id=firstmover-target,target=/src/target,sharing=locked \
    touch src/lib.rs src/main.rs \
    && scripts/cargo build --release --locked \
    && install --strip target/release/firstmover /usr/local/bin/

FROM debian:bookworm-slim
# The certificates are for TLS to Postgres and to webhooks, and curl is for health checks.
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates curl libstdc++6 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-create-home --shell /usr/sbin/nologin firstmover
COPY --from=build /usr/local/bin/firstmover /usr/local/bin/
COPY LICENSE /usr/share/doc/firstmover/
# By number, so that Kubernetes can see that it is not root.
USER 10001:10001
ENV FIRSTMOVER_LISTEN=0.0.0.0:8080
EXPOSE 8080
ENTRYPOINT ["firstmover"]
CMD ["serve"]
