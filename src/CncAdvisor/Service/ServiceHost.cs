using CncAdvisor.Dashboard;
using CncAdvisor.Dashboard.SetUp;
using CncAdvisor.Notices;
using CncAdvisor.Plants;
using CncAdvisor.Replay;
using CncAdvisor.SetUp;
using CncAdvisor.Storage.State;
using OpenTelemetry.Metrics;

namespace CncAdvisor.Service;

internal sealed record HostSettings(string? Urls, string DataFolder, bool JsonLogs);

/// <summary>Puts the floor, its set-up, the dashboard and the metrics into one web host.</summary>
internal static class ServiceHost
{
    // The library's bound on the series of one metric, and what a lathe adds to them with its tools.
    private const int LeastSeries = 2000;
    private const int SeriesALathe = 12;

    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(5);

    /// <param name="watcher">Null where the file is not to be watched.</param>
    /// <param name="alongside">Runs once the service is up, until it stops.</param>
    public static async Task RunAsync(
        PlantText file,
        PlantWatcher? watcher,
        HostSettings settings,
        Func<IServiceProvider, CancellationToken, Task>? alongside,
        CancellationToken stop
    )
    {
        using var held = DataFolder.Lock(settings.DataFolder);
        using var database = new Database(settings.DataFolder);
        await using var app = Build(file, watcher, settings, database);
        app.Services.GetRequiredService<LivePlant>().Begin();
        app.UseDashboard();
        app.MapPrometheusScrapingEndpoint();
        app.MapGet("/readyz", Readiness).WithSummary("The service is running and has its broker");

        await app.StartAsync(stop);
        foreach (var url in app.Urls)
            Console.WriteLine($"Dashboard: {url}");
        var extra = alongside?.Invoke(app.Services, app.Lifetime.ApplicationStopped) ?? Task.CompletedTask;
        await app.WaitForShutdownAsync(stop);
        await extra.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static IResult Readiness(Floor floor) =>
        floor.NotReady is { } why
            ? Results.Text(why, statusCode: StatusCodes.Status503ServiceUnavailable)
            : Results.Text("ready");

    private static WebApplication Build(PlantText file, PlantWatcher? watcher, HostSettings settings, Database database)
    {
        var builder = WebApplication.CreateBuilder(
            new WebApplicationOptions
            {
                ContentRootPath = AppContext.BaseDirectory,
                ApplicationName = typeof(ServiceHost).Assembly.GetName().Name,
                Args = ["--hostBuilder:reloadConfigOnChange=false"],
            }
        );
        var users = new Users(database);
        var store = new Settings(database);
        var secrets = new Secrets(settings.DataFolder, store);
        var layers = Layers.Of(file, store.All(), secrets.Belongings());

        builder.Listen(settings, layers.Plant.Https, users.Any());
        builder.Logging.ClearProviders().AddToStderr(settings.JsonLogs).QuietFramework();
        builder
            .Services.AddSingleton(settings)
            .AddSingleton(users)
            .AddSingleton(secrets)
            .AddSingleton(new History(database))
            .AddLifetime()
            .AddFloor(layers, watcher)
            .AddMetricsFor(layers.Plant)
            .AddSingleton<IReplayLab>(new ReplayLab(settings.DataFolder))
            .AddDashboard(settings.DataFolder);
        return builder.Build();
    }

    private static IServiceCollection AddLifetime(this IServiceCollection services) =>
        services
            .AddSystemdNotices()
            .AddWindowsService(service => service.ServiceName = "CncAdvisor")
            .Configure<HostOptions>(host =>
            {
                host.ShutdownTimeout = TimeToStop;
                host.ServicesStopConcurrently = true;
            });

    private static IServiceCollection AddFloor(this IServiceCollection services, Layers layers, PlantWatcher? watcher)
    {
        if (watcher is not null)
            services.AddSingleton(watcher);
        return services
            .AddSingleton(TimeProvider.System)
            .AddSingleton(provider => provider.GetRequiredService<ILoggerFactory>().CreateLogger(Metrics.Name))
            .AddSingleton<Warnings>()
            .AddSingleton<NoticeOffice>()
            .AddSingleton(provider => ActivatorUtilities.CreateInstance<Floor>(provider, layers.Plant))
            .AddSingleton(provider => ActivatorUtilities.CreateInstance<LivePlant>(provider, layers))
            .AddSingleton<IFloor>(provider => provider.GetRequiredService<Floor>())
            .AddSingleton<ISetUp, SetUpService>()
            .AddHostedService(provider => provider.GetRequiredService<Floor>())
            .AddHostedService(provider => provider.GetRequiredService<NoticeOffice>())
            .AddHostedService<Maintenance>();
    }

    private static IServiceCollection AddMetricsFor(this IServiceCollection services, Plant plant)
    {
        var byLathe = new MetricStreamConfiguration
        {
            CardinalityLimit = Math.Max(LeastSeries, SeriesALathe * plant.Machines.Length),
        };
        services
            .AddOpenTelemetry()
            .WithMetrics(metrics =>
                metrics
                    .AddMeter(Metrics.Name)
                    .AddView(instrument => instrument.IsObservable ? byLathe : null)
                    .AddPrometheusExporter()
            );
        return services.AddSingleton<Metrics>();
    }
}
