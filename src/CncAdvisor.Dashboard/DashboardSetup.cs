using System.Text.Json;
using System.Text.Json.Serialization;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Dashboard.Api;
using CncAdvisor.Dashboard.Components;
using CncAdvisor.Dashboard.Savings;
using CncAdvisor.Dashboard.SetUp;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace CncAdvisor.Dashboard;

/// <summary>The host supplies <see cref="IFloor"/>, <see cref="IReplayLab"/>, <see cref="History"/> and <see cref="Users"/>.</summary>
public static class DashboardSetup
{
    public const string Assets = "/_content/CncAdvisor.Dashboard/";

    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan SignInLasts = TimeSpan.FromDays(7);

    public static void AddDashboard(this IServiceCollection services, string dataFolder)
    {
        services
            .AddSingleton<Accounts>()
            .AddSingleton<Actions>()
            .AddSingleton<Engineering>()
            .AddSingleton<OperationEntries>()
            .AddSingleton<EngineerList>()
            .AddSingleton<PlantBooks>()
            .AddSingleton<SavingsReports>()
            .AddSingleton<RecentSavings>();
        services
            .AddRazorComponents()
            .AddInteractiveServerComponents()
            .AddHubOptions(hub => hub.KeepAliveInterval = KeepAlive);
        AddSignIn(services, dataFolder);
        AddApi(services);
    }

    public static void UseDashboard(this WebApplication app)
    {
        app.Use(Explanations.OfBadRequests).UseAuthentication().UseMiddleware<Gate>().UseStaticFiles().UseAntiforgery();
        app.MapGet("/healthz", () => "ok").WithSummary("The process is alive");
        app.MapOpenApi();
        SignInRoutes.Map(app);
        var api = app.MapGroup("/api").AddEndpointFilter(Explanations.OfBadInput);
        MachineRoutes.Map(api);
        SetUpRoutes.Map(api);
        ReportRoutes.Map(api);
        PlanningRoutes.Map(api);
        app.MapRazorComponents<App>()
            .AddInteractiveServerRenderMode(options => options.ContentSecurityFrameAncestorsPolicy = "'none'");
    }

    private static void AddSignIn(IServiceCollection services, string dataFolder)
    {
        // The keys are kept, so that a restart signs nobody out.
        services
            .AddDataProtection()
            .SetApplicationName("CncAdvisor")
            .PersistKeysToFileSystem(new DirectoryInfo(Path.Combine(dataFolder, DataFolder.Keys)));
        services
            .AddAuthentication(CookieAuthenticationDefaults.AuthenticationScheme)
            .AddCookie(options =>
            {
                options.Cookie.Name = "cncadvisor";
                options.ExpireTimeSpan = SignInLasts;
            });
    }

    private static void AddApi(IServiceCollection services)
    {
        services.AddOpenApi().AddProblemDetails();
        services.Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(options =>
        {
            var json = options.SerializerOptions;
            json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
            json.RespectRequiredConstructorParameters = true;
            json.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        });
    }
}
