using System.Text.Json;
using System.Text.Json.Serialization;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Dashboard.Api;
using CncAdvisor.Dashboard.Components;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace CncAdvisor.Dashboard;

/// <summary>The host supplies <see cref="IFloor"/>, <see cref="IReplayLab"/>, <see cref="History"/> and <see cref="Users"/>.</summary>
public static class DashboardSetup
{
    public const string Assets = "/_content/CncAdvisor.Dashboard/";

    public static void AddDashboard(this IServiceCollection services, string dataFolder)
    {
        services.AddSingleton<Accounts>().AddSingleton<Actions>().AddSingleton<RecentSavings>().AddOpenApi();
        services
            .AddRazorComponents()
            .AddInteractiveServerComponents()
            .AddHubOptions(hub => hub.KeepAliveInterval = TimeSpan.FromSeconds(4));
        // The keys are kept, so that a restart signs nobody out.
        services
            .AddDataProtection()
            .SetApplicationName("CncAdvisor")
            .PersistKeysToFileSystem(new DirectoryInfo(Path.Combine(dataFolder, "keys")));
        services
            .AddAuthentication(CookieAuthenticationDefaults.AuthenticationScheme)
            .AddCookie(options => (options.Cookie.Name, options.ExpireTimeSpan) = ("cncadvisor", TimeSpan.FromDays(7)));
        services.ConfigureHttpJsonOptions(options =>
        {
            options.SerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
            (
                options.SerializerOptions.RespectRequiredConstructorParameters,
                options.SerializerOptions.UnmappedMemberHandling
            ) = (true, JsonUnmappedMemberHandling.Disallow);
        });
        services
            .AddProblemDetails()
            .Configure<Microsoft.AspNetCore.Routing.RouteHandlerOptions>(options => options.ThrowOnBadRequest = true);
    }

    public static void UseDashboard(this WebApplication app)
    {
        app.Use(ExplainBadRequests).UseAuthentication().UseMiddleware<Gate>().UseStaticFiles().UseAntiforgery();
        app.MapGet("/healthz", () => "ok").WithSummary("The process is alive");
        app.MapOpenApi();
        SignInRoutes.Map(app);
        var api = app.MapGroup("/api").AddEndpointFilter(ReportRoutes.ExplainErrors);
        MachineRoutes.Map(api);
        ReportRoutes.Map(api);
        app.MapRazorComponents<App>()
            .AddInteractiveServerRenderMode(options => options.ContentSecurityFrameAncestorsPolicy = "'none'");
    }

    private static async Task ExplainBadRequests(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
        }
        catch (BadHttpRequestException e) when (!http.Response.HasStarted)
        {
            var why =
                e.InnerException is JsonException json
                    ? $"The body is wrong at {json.Path}; /openapi/v1.json describes it."
                : e.InnerException is Microsoft.AspNetCore.Antiforgery.AntiforgeryValidationException
                    ? "The form has expired; load the page again."
                : e.Message;
            await Results.Problem(why, statusCode: e.StatusCode).ExecuteAsync(http);
        }
    }
}
