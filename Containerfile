# podman build -t tocsin .    or    docker build -f Containerfile -t tocsin .
ARG BASE=debian:bookworm-slim
FROM $BASE AS build
# Debian's Java fails to install on a base that lacks the folder for its manual pages.
RUN mkdir -p /usr/share/man/man1 \
  && apt-get update \
  && apt-get install -y --no-install-recommends openjdk-17-jdk-headless maven
COPY . /src
RUN mkdir /opt/tocsin \
  && tar -C /opt/tocsin --strip-components=1 -xzf "$(/src/scripts/package)"

FROM $BASE
RUN mkdir -p /usr/share/man/man1 \
  && apt-get update \
  && apt-get install -y --no-install-recommends openjdk-17-jre-headless libsctp1 libusrsctp2 \
  && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/tocsin /opt/tocsin
# The run records the classes that Tocsin loads, so that it starts sooner.
RUN ln -s /opt/tocsin/bin/tocsin /usr/local/bin/tocsin \
  && TOCSIN_JAVA_OPTS=-XX:ArchiveClassesAtExit=/opt/tocsin/tocsin.jsa tocsin run /opt/tocsin/examples/city.yaml \
  && install -d -o 65534 -g 65534 /data
USER 65534:65534
WORKDIR /data
ENTRYPOINT ["tocsin"]
CMD ["--help"]
