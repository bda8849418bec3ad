FROM debian:bookworm-slim AS build
WORKDIR /src
COPY deploy/packages.sh deploy/
RUN bash -c 'source deploy/packages.sh && install_packages "${build_packages[@]}" dpkg-dev file'
COPY . .
RUN bash -c 'source deploy/packages.sh && build build package' && mkdir /package && mv build/*.deb /package/

FROM debian:bookworm-slim
# The package brings the libraries that the binary links, and the folder /var/lib/cairn for this user.
RUN --mount=from=build,source=/package,target=/package \
    useradd --uid 7411 --user-group --home-dir /var/lib/cairn --shell /usr/sbin/nologin cairn && \
    apt-get update -qq && apt-get install -y -qq --no-install-recommends /package/*.deb && rm -rf /var/lib/apt/lists/*
USER 7411
ENV CAIRN_LISTEN=0.0.0.0:7411 CAIRN_DATA=/var/lib/cairn
VOLUME /var/lib/cairn
EXPOSE 7411
HEALTHCHECK --interval=15s --timeout=6s CMD ["cairn", "health"]
ENTRYPOINT ["cairn"]
CMD ["serve"]
