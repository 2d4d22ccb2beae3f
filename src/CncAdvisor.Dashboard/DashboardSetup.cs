using System.Text.Json;
using System.Text.Json.Serialization;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Dashboard.Api;
using CncAdvisor.Dashboard.Components;
using CncAdvisor.Dashboard.Forms;
using CncAdvisor.Dashboard.Fronts;
using CncAdvisor.Shop;
using CncAdvisor.Shop.Access;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace CncAdvisor.Dashboard;

/// <summary>Adds the pages and the API to a web host.</summary>
public static class DashboardSetup
{
    public const string Assets = "/_content/CncAdvisor.Dashboard/";

    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan SignInLasts = TimeSpan.FromDays(7);

    /// <summary>For a host that supplies <see cref="IFloor"/>, <see cref="IReplayLab"/>, <see cref="History"/> and <see cref="Users"/>.</summary>
    public static void AddDashboard(this IServiceCollection services, string dataFolder) =>
        services
            .AddSingleton<Accounts>()
            .AddSingleton<RecentSavings>()
            .AddSingleton(provider => new UseCases(
                HostedMachines.Behind(provider.GetRequiredService<IFloor>()),
                new HostedSessions(provider.GetRequiredService<IReplayLab>()),
                provider.GetRequiredService<History>(),
                provider.GetRequiredService<Accounts>().Authority
            ))
            .AddPagesAndApi(dataFolder);

    /// <summary>For a host that supplies a <see cref="ShopService"/>.</summary>
    public static void AddShopDashboard(this IServiceCollection services, string dataFolder) =>
        services
            .AddSingleton(provider => provider.GetRequiredService<ShopService>().UseCases)
            .AddSingleton<IFloor>(provider => new FloorFront(provider.GetRequiredService<ShopService>().Floor))
            .AddSingleton(provider => new Accounts(provider.GetRequiredService<UseCases>().Authority))
            .AddPagesAndApi(dataFolder);

    public static void UseDashboard(this WebApplication app)
    {
        var accounts = app.Services.GetRequiredService<Accounts>();

        // A repeated request gets the answer that the first got, so failures are explained inside that step too.
        app.Use(Explanations.OfFailures)
            .UseAuthentication()
            .Use(next => new Gate(next, accounts.Authority).InvokeAsync)
            .UseStaticFiles()
            .UseAntiforgery()
            .Use(PageQueries.CheckAsync)
            .Use(Repeats.AnswerOnceAsync)
            .Use(Explanations.OfFailures);
        app.MapGet("/healthz", () => "ok").Reads("getHealth", "The process is alive");
        app.MapOpenApi();
        SignInRoutes.Map(app);

        var api = app.MapGroup("/api").AddEndpointFilter(Routing.AnswerAsync);
        FloorRoutes.Map(api);
        MachineRoutes.Map(api);
        ReportRoutes.Map(api);
        PlanningRoutes.Map(api);
        PlantRoutes.Map(api);
        app.MapRazorComponents<App>()
            .AddInteractiveServerRenderMode(options => options.ContentSecurityFrameAncestorsPolicy = "'none'");
    }

    private static void AddPagesAndApi(this IServiceCollection services, string dataFolder)
    {
        services
            .AddSingleton<Actions>()
            .AddScoped<Feedback>()
            .AddScoped<PageScript>()
            .AddRazorComponents()
            .AddInteractiveServerComponents()
            .AddHubOptions(hub => hub.KeepAliveInterval = KeepAlive);
        AddSignIn(services, dataFolder);
        AddApi(services);
    }

    private static void AddSignIn(IServiceCollection services, string dataFolder)
    {
        Authority.KeepKeys(services, dataFolder);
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
        services.AddOpenApi(ApiDocument.Describe).AddProblemDetails();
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
