using System.Text.RegularExpressions;
using CncAdvisor.Advising;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Moq;

namespace CncAdvisor.Dashboard.Tests;

/// <summary>The dashboard on a real web server and database, over a floor with one lathe that notes what it is told.</summary>
public abstract class Site : IAsyncLifetime
{
    protected const string Password = "long enough";

    private readonly Scratch scratch = new();
    private readonly Database database;
    private readonly WebApplication app;

    protected Site()
    {
        database = new Database(scratch.Folder);
        Lathe.Setup(lathe => lathe.View()).Returns(() => View);
        var floor = new Mock<IFloor>();
        floor.Setup(f => f.Lathes()).Returns(() => [View]);
        floor.Setup(f => f.Find("lathe-1")).Returns(Lathe.Object);
        floor.Setup(f => f.Notices).Returns([]);

        var builder = WebApplication.CreateBuilder(["--hostBuilder:reloadConfigOnChange=false"]);
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        builder
            .Services.AddSingleton(Users = new(database))
            .AddSingleton(History = new(database))
            .AddSingleton(floor.Object)
            .AddSingleton(Mock.Of<IReplayLab>())
            .AddDashboard(scratch.Folder);
        (app = builder.Build()).UseDashboard();
    }

    protected Mock<ILathe> Lathe { get; } = new();
    protected LatheView View { get; set; } =
        new()
        {
            Id = "lathe-1",
            Status = LatheStatus.Running,
            Tools = [new() { Program = "O1", Tool = "1" }],
        };
    protected Users Users { get; }
    protected History History { get; }
    protected HttpClient Http { get; } = new(new HttpClientHandler { AllowAutoRedirect = false });

    public async ValueTask InitializeAsync()
    {
        await app.StartAsync();
        Http.BaseAddress = new(app.Urls.Single());
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await app.DisposeAsync();
        database.Dispose();
        scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    protected void Add(string name, Role role) => Users.Save(new(name, role, Accounts.Hash(Password)));

    protected async Task<int> StatusAsync(string method, string path, string? json = null) =>
        (int)
            (
                await Http.SendAsync(
                    new(new(method), path)
                    {
                        Content = json is null ? null : new StringContent(json, null, "application/json"),
                    }
                )
            ).StatusCode;

    protected Task<HttpResponseMessage> SignInAsync(string name, string password, string query = "") =>
        PostFormAsync("/signin" + query, "/signin", [new("name", name), new("password", password)]);

    /// <summary>With the antiforgery token of the page that holds the form.</summary>
    protected async Task<HttpResponseMessage> PostFormAsync(
        string path,
        string page,
        params KeyValuePair<string, string>[] fields
    )
    {
        var token = Regex
            .Match(await Http.GetStringAsync(page), "VerificationToken\" value=\"([^\"]+)")
            .Groups[1]
            .Value;
        return await Http.PostAsync(
            path,
            new FormUrlEncodedContent([.. fields, new("__RequestVerificationToken", token)])
        );
    }

    protected void AssertNothingWasDone() =>
        Lathe.Verify(lathe => lathe.Act(It.IsAny<AdvisorInput>(), It.IsAny<string>()), Times.Never);
}
