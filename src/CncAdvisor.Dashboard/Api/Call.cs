using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Shop;
using CncAdvisor.Shop.Access;
using CncAdvisor.Shop.Watching;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;

namespace CncAdvisor.Dashboard.Api;

/// <summary>One request to the API: who makes it, with the versions that they have read, and the use cases that answer it.</summary>
internal sealed record Call(HttpContext Http, UseCases Shop, Caller Who)
{
    public static Call Of(HttpContext http)
    {
        var tags = http.Request.Headers.GetCommaSeparatedValues("If-Match");
        var seen = http.Request.Headers.IfMatch.Count == 0 || tags is ["*"] ? null : Array.ConvertAll(tags, Unquoted);
        return new(
            http,
            http.RequestServices.GetRequiredService<UseCases>(),
            Visitor.Of(http).Caller with
            {
                Seen = seen,
                HasConfirmed = bool.TryParse(http.Request.Query[MayAsk.Parameter], out var isConfirmed) && isConfirmed,
            }
        );
    }

    public static ValueTask<Call?> BindAsync(HttpContext http) => new(Of(http));

    /// <summary>A program's name may be a path, and routing leaves its slashes escaped.</summary>
    public static string ProgramName(string segment) => Unescaped(segment).Trim();

    public static string ToolName(string segment) => Sample.ToolName(Unescaped(segment));

    /// <summary>For a body that is read as a file is, and not by the framework. The route names its type with Accepts.</summary>
    public async Task<JsonElement> BodyAsync()
    {
        var hasBody = Http.Features.Get<IHttpRequestBodyDetectionFeature>()?.CanHaveBody == true;
        if (!hasBody || !Http.Request.HasJsonContentType())
            throw new BadHttpRequestException(
                "This needs a body of the type application/json.",
                hasBody ? StatusCodes.Status415UnsupportedMediaType : StatusCodes.Status400BadRequest
            );
        try
        {
            return await Http.Request.ReadFromJsonAsync<JsonElement>();
        }
        catch (JsonException wrong)
        {
            throw new BadHttpRequestException(wrong.Message, wrong);
        }
    }

    public ILathe Lathe(string id) =>
        Http.RequestServices.GetRequiredService<IFloor>().Find(id) ?? throw RejectedException.NoLathe(id);

    /// <summary>Null under a host whose lathes show no more than <see cref="ILathe"/>.</summary>
    public ILiveLathe? Live(string id) => Shop.Machines.Get(id) as ILiveLathe;

    public void Give(string id, AdvisorInput input) => Shop.Actions.Give(Who, id, input);

    private static string Unescaped(string segment) => segment.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);

    /// <summary>A proxy that packs an answer makes its tag a weak one.</summary>
    private static string Unquoted(string tag) =>
        (tag.StartsWith("W/", StringComparison.Ordinal) ? tag[2..] : tag).Trim('"');
}
