# Build from the repository's root: docker build -f deploy/Dockerfile -t cncadvisor .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
COPY --from=node:24-bookworm-slim /usr/local/ /usr/local/
WORKDIR /source
COPY . .
RUN dotnet publish src/CncAdvisor -c Release -o /app && mkdir /data

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
COPY --from=build --chown=$APP_UID:$APP_UID /data /data
ENV PATH="/app:$PATH" ASPNETCORE_HTTP_PORTS=""
USER $APP_UID
WORKDIR /data
VOLUME /data
EXPOSE 5080
HEALTHCHECK --interval=15s --timeout=8s --start-period=30s CMD ["cncadvisor", "health"]
ENTRYPOINT ["cncadvisor"]
CMD ["run", "--plant", "/config/plant.json", "--data", "/data", "--urls", "http://0.0.0.0:5080", "--json-logs"]
