using CncAdvisor.Dashboard.Pages;
using CncAdvisor.Shop;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace CncAdvisor.Dashboard.Access;

/// <summary>Both forms are bound as forms, which makes ASP.NET Core check their antiforgery tokens.</summary>
internal static class SignInRoutes
{
    private const string NoUsers = "The last user has been removed. Add one with `cncadvisor users add`.";

    public static void Map(IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("").ExcludeFromDescription();
        routes.MapGet("/signin", (UseCases shop) =>
            shop.Authority.NeedsSignIn
                ? Page(shop.Authority.HasUsers ? null : NoUsers, StatusCodes.Status200OK)
                : Results.Redirect("/")
        );
        routes.MapPost("/signin", SignInAsync);
        routes.MapPost("/signout", async (HttpContext http, UseCases shop, IFormCollection _) =>
        {
            shop.Authority.SignOut(Visitor.Of(http).Caller);
            await http.SignOutAsync();
            return Results.Redirect("/signin");
        });
    }

    private static async Task<IResult> SignInAsync(
        HttpContext http,
        UseCases shop,
        [FromForm] string? name,
        [FromForm] string? password,
        [FromQuery] string? to
    )
    {
        var (user, throttled) = shop.Authority.SignIn(
            string.Concat((name ?? "").Trim().Take(100)),
            password ?? "",
            http.Connection.RemoteIpAddress?.ToString() ?? ""
        );
        if (throttled)
            return Page("Too many attempts. Wait a minute.", StatusCodes.Status429TooManyRequests);
        if (user is null)
            return Page("The name or the password is wrong.", StatusCodes.Status401Unauthorized);
        await http.SignInAsync(
            Visitor.Principal(user, CookieAuthenticationDefaults.AuthenticationScheme),
            new() { IsPersistent = true }
        );
        return Results.Redirect(RedirectHttpResult.IsLocalUrl(to) && to.All(char.IsAscii) ? to : "/");
    }

    private static RazorComponentResult<SignInPage> Page(string? error, int status) =>
        new(new { Error = error }) { StatusCode = status };
}
