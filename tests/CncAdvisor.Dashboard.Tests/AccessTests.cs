using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using CncAdvisor.Advising;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Dashboard.Tests;

public class AccessTests : Site
{
    private async Task<List<(string Method, string Path)>> RoutesAsync() =>
        [
            .. from path in JsonElement
                .Parse(await Http.GetStringAsync("/openapi/v1.json"))
                .GetProperty("paths")
                .EnumerateObject()
            from method in path.Value.EnumerateObject()
            where path.Name.StartsWith("/api", StringComparison.Ordinal)
            select (method.Name.ToUpperInvariant(), Regex.Replace(path.Name.Replace("{id}", "lathe-1"), "{.*?}", "1")),
        ];

    [Fact]
    public async Task With_no_users_another_host_name_or_site_is_refused()
    {
        Assert.Equal(200, await StatusAsync("GET", "/api/machines"));

        Http.DefaultRequestHeaders.Add("Origin", "http://elsewhere.invalid");
        Assert.Equal(403, await StatusAsync("POST", "/api/hold"));

        Http.DefaultRequestHeaders.Clear();
        Http.DefaultRequestHeaders.Host = "elsewhere.invalid";
        Assert.Equal(400, await StatusAsync("GET", "/api/machines"));
        AssertNothingWasDone();
    }

    [Fact]
    public async Task With_users_every_route_but_health_and_sign_in_needs_one()
    {
        var routes = await RoutesAsync();
        Add("lead", Role.Supervisor);

        Assert.True(routes.Count > 20);
        foreach (
            var (method, path) in routes.Append(("GET", "/openapi/v1.json")).Append(("POST", "/_blazor/negotiate"))
        )
            Assert.Equal((path, 401), (path, await StatusAsync(method, path)));
        Assert.Equal(
            (302, 200, 200),
            (
                await StatusAsync("GET", "/shift"),
                await StatusAsync("GET", "/healthz"),
                await StatusAsync("GET", "/signin")
            )
        );
    }

    [Fact]
    public async Task A_viewers_token_reads_but_cannot_act_and_ends_when_it_is_revoked()
    {
        var routes = await RoutesAsync();
        Add("guest", Role.Viewer);
        Http.DefaultRequestHeaders.Authorization = new("Bearer", Users.NewToken("guest"));

        Assert.Equal(200, await StatusAsync("GET", "/api/machines"));
        foreach (var (method, path) in routes.Where(route => route.Method != "GET"))
            Assert.Equal(
                (path, 403),
                (
                    path,
                    await StatusAsync(
                        method,
                        path,
                        path.EndsWith("replay", StringComparison.Ordinal)
                            ? """{ "session": "x" }"""
                            : """{ "measuredWearMm": 0.1 }"""
                    )
                )
            );
        AssertNothingWasDone();

        Users.RevokeTokens("guest");
        Assert.Equal(401, await StatusAsync("GET", "/api/machines"));
    }

    [Fact]
    public async Task A_refusal_for_a_role_is_in_the_audit_log_and_a_flood_of_them_does_not_bury_it()
    {
        Add("guest", Role.Viewer);
        Http.DefaultRequestHeaders.Authorization = new("Bearer", Users.NewToken("guest"));

        for (var attempt = 0; attempt < 100; attempt++)
            await StatusAsync("POST", "/api/machines/lathe-1/hold");

        // The attempts may fall in two minutes.
        var log = History.AuditLog(1000);
        Assert.InRange(log.Count, 30, 60);
        Assert.Equal(("guest", "lathe-1", "refused"), (log[0].Who, log[0].Machine, log[0].Action));
        Assert.EndsWith("This needs the role supervisor.", log[0].Detail);
    }

    [Fact]
    public async Task A_supervisor_acts_under_their_name_until_their_password_changes()
    {
        Add("lead", Role.Supervisor);
        Assert.Equal(
            "/",
            (await SignInAsync("lead", Password, "?to=//elsewhere.invalid")).Headers.Location!.OriginalString
        );

        Assert.Equal(
            204,
            await StatusAsync("POST", "/api/machines/lathe-1/tools/1/wear", """{ "measuredWearMm": 0.2 }""")
        );
        Lathe.Verify(lathe => lathe.Act(new WearMeasured("1", 0.2), "lead"));
        Assert.Equal(403, await StatusAsync("GET", "/api/sessions"));

        Add("lead", Role.Supervisor);
        Assert.Equal(401, await StatusAsync("GET", "/api/machines"));
    }

    [Fact]
    public async Task A_token_ends_with_the_password_that_it_was_made_under()
    {
        Add("lead", Role.Supervisor);
        Add("guest", Role.Viewer);
        var leads = Users.NewToken("lead");
        var guests = Users.NewToken("guest");

        Add("LEAD", Role.Supervisor);

        Http.DefaultRequestHeaders.Authorization = new("Bearer", leads);
        Assert.Equal(401, await StatusAsync("GET", "/api/machines"));
        Http.DefaultRequestHeaders.Authorization = new("Bearer", guests);
        Assert.Equal(200, await StatusAsync("GET", "/api/machines"));
    }

    [Fact]
    public async Task Signing_out_ends_every_copy_of_that_cookie_and_no_other_sign_in()
    {
        Add("lead", Role.Supervisor);
        var atTheDesk = CookieOf(await SignInAsync("lead", Password));
        var onTheTablet = CookieOf(await SignInAsync("lead", Password));

        await PostFormAsync("/signout", page: "/audit");

        Assert.Equal(HttpStatusCode.Unauthorized, await StatusWithAsync(onTheTablet));
        Assert.Equal(HttpStatusCode.OK, await StatusWithAsync(atTheDesk));

        static string CookieOf(HttpResponseMessage response) =>
            response.Headers.GetValues("Set-Cookie").Select(cookie => cookie.Split(';')[0]).Single();

        async Task<HttpStatusCode> StatusWithAsync(string cookie)
        {
            using var other = new HttpClient { BaseAddress = Http.BaseAddress };
            other.DefaultRequestHeaders.Add("Cookie", cookie);
            return (await other.GetAsync("/api/machines")).StatusCode;
        }
    }

    [Fact]
    public async Task Removing_the_last_user_lets_nobody_in_until_that_is_asked_for()
    {
        Add("lead", Role.Supervisor);
        Users.Remove("lead");

        Assert.Equal(401, await StatusAsync("POST", "/api/hold"));
        Assert.Contains("users add", await Http.GetStringAsync("/signin"));
        AssertNothingWasDone();

        Users.OpenToLoopback();
        Assert.Equal(200, await StatusAsync("GET", "/api/machines"));
    }

    [Fact]
    public async Task Sign_in_needs_the_forms_token_and_is_throttled()
    {
        Add("lead", Role.Supervisor);
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (
                await Http.PostAsync(
                    "/signin",
                    new FormUrlEncodedContent([new("name", "lead"), new("password", Password)])
                )
            ).StatusCode
        );

        for (var i = 0; i < 5; i++)
            Assert.Equal(HttpStatusCode.Unauthorized, (await SignInAsync("lead", "a guess")).StatusCode);
        Assert.Equal(HttpStatusCode.TooManyRequests, (await SignInAsync("lead", Password)).StatusCode);
    }
}
