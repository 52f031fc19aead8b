# Build from the root of the checkout: docker build -f docker/Dockerfile -t actorportfolio .

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY global.json .editorconfig Directory.Build.props Directory.Packages.props ./
COPY src/ src/
RUN dotnet publish src/ActorPortfolio.Cli -c Release -o /published

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /published/ /opt/actorportfolio/
COPY cluster-config/compose/ /etc/actorportfolio/
COPY docker/make-certificates.sh /usr/local/lib/actorportfolio/

# A new volume takes its owner from the folder that it covers. 1654 is the base image's user "app".
RUN install -d -o 1654 -g 1654 -m 700 /data /certs/authority /certs/node /certs/client
USER 1654:1654
WORKDIR /data
ENV PATH=/opt/actorportfolio:$PATH XDG_DATA_HOME=/data
EXPOSE 4053 4080

# Healthy means that this node is a member and can reach a coordinator. The check finds certificates as the node does, in ACTORPORTFOLIO_TLS.
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s --retries=3 CMD ["actorportfolio", "cluster", "health", "--cluster", "127.0.0.1:4053"]

ENTRYPOINT ["actorportfolio"]
CMD ["node"]
