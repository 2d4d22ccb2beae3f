using System.Net;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Http;

namespace CncAdvisor.Dashboard.Access;

/// <summary>Stands before every route, so that a new one cannot be left open by oversight.</summary>
public sealed class Gate(RequestDelegate next, Users users, Accounts accounts)
{
    private static readonly string[] Open =
    [
        "/healthz",
        "/signin",
        DashboardSetup.Assets + "app.css",
        DashboardSetup.Assets + "icon.svg",
    ];

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    public Task InvokeAsync(HttpContext http)
    {
        var (request, headers) = (http.Request, http.Response.Headers);
        headers.ContentSecurityPolicy =
            "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'self'; form-action 'self'";
        headers.XContentTypeOptions = "nosniff";

        // A browser names the page behind a request. Another site's page may neither act nor open a live connection.
        if (
            request.Headers.Origin is [{ } origin]
            && !(
                Uri.TryCreate(origin, UriKind.Absolute, out var from)
                && from.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
            )
        )
            return Refuse(http, StatusCodes.Status403Forbidden, "Requests from other sites are refused.");
        if (!users.Any())
        {
            // The Host header is checked too, since a hostile name can be pointed at 127.0.0.1.
            return
                http.Connection.RemoteIpAddress is { } remote
                && IPAddress.IsLoopback(remote)
                && IsLoopback(request.Host.Host)
                ? next(http)
                : Refuse(
                    http,
                    StatusCodes.Status400BadRequest,
                    "With no users, CncAdvisor answers only to localhost. Add one with `cncadvisor users add`."
                );
        }
        if (
            request.Headers.Authorization is [{ } header]
            && header.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase)
            && users.FindByToken(header[7..].Trim()) is { } user
        )
            http.User = Accounts.Principal(user, "Bearer");
        if (Open.Contains(request.Path.Value) || accounts.RoleOf(Visitor.Of(http)) is not null)
            return next(http);
        if (
            HttpMethods.IsGet(request.Method)
            && !new[] { "/api", "/openapi", "/metrics", "/readyz", "/_blazor" }.Any(path =>
                request.Path.StartsWithSegments(path)
            )
        )
            return Results
                .Redirect($"/signin?to={Uri.EscapeDataString(request.Path + request.QueryString)}")
                .ExecuteAsync(http);
        headers.WWWAuthenticate = "Bearer";
        return Refuse(
            http,
            StatusCodes.Status401Unauthorized,
            "Sign in, or send a token from `cncadvisor users token` as \"Authorization: Bearer\"."
        );
    }

    private static Task Refuse(HttpContext http, int status, string why) =>
        Results.Problem(why, statusCode: status).ExecuteAsync(http);
}
