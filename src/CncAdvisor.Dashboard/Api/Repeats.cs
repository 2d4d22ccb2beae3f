using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace CncAdvisor.Dashboard.Api;

/// <summary>Gives a write that is repeated under its Idempotency-Key the answer of the first.</summary>
internal static class Repeats
{
    public const string KeyHeader = "Idempotency-Key";

    private const string ReplayedHeader = "Idempotent-Replayed";
    private static readonly string[] KeptHeaders = ["Content-Type", "Location", "ETag"];

    public static async Task AnswerOnceAsync(HttpContext http, RequestDelegate next)
    {
        var isWrite = http.GetEndpoint()?.Metadata.GetMetadata<Write>() is not null;
        if (!isWrite || http.Request.Headers[KeyHeader] is not [{ } header, ..])
        {
            await next(http);
            return;
        }

        var call = Call.Of(http);
        Answer? answer = null;
        var earlier = await call.Shop.Repeats.OnceAsync(
            call.Who,
            header.Trim('"'),
            await FingerprintAsync(http.Request),
            async () =>
            {
                answer = await CapturedAsync(http, next);
                return answer.MayHaveActed() ? JsonSerializer.Serialize(answer) : null;
            }
        );
        if (earlier is not null)
            http.Response.Headers[ReplayedHeader] = "true";
        await (answer ?? JsonSerializer.Deserialize<Answer>(earlier!)!).WriteAsync(http.Response);
    }

    /// <summary>If-Match is no part of it: the first request has changed the version, and a repeat may bring either.</summary>
    private static async Task<string> FingerprintAsync(HttpRequest request)
    {
        var body = new MemoryStream();
        await request.Body.CopyToAsync(body);
        body.Position = 0;
        request.Body = body;
        var address = Encoding.UTF8.GetBytes($"{request.Method} {request.Path}{request.QueryString}");
        return Convert.ToHexString(HMACSHA256.HashData(address, body.GetBuffer().AsSpan(0, (int)body.Length)));
    }

    /// <summary>It runs to its end if the caller has gone, since that is the very case in which a repeat follows.</summary>
    private static async Task<Answer> CapturedAsync(HttpContext http, RequestDelegate next)
    {
        var (response, wire, aborted) = (http.Response, http.Response.Body, http.RequestAborted);
        using var captured = new MemoryStream();
        response.Body = captured;
        http.RequestAborted = CancellationToken.None;
        try
        {
            await next(http);
            await response.BodyWriter.FlushAsync();
        }
        finally
        {
            response.Body = wire;
            http.RequestAborted = aborted;
        }
        var headers = KeptHeaders
            .Where(response.Headers.ContainsKey)
            .ToDictionary(name => name, name => $"{response.Headers[name]}");
        return new(response.StatusCode, headers, captured.ToArray());
    }

    private sealed record Answer(int Status, Dictionary<string, string> Headers, byte[] Body)
    {
        /// <summary>A refusal has changed nothing, so its repeat is tried anew.</summary>
        public bool MayHaveActed() => Status is < 400 or (>= 500 and not StatusCodes.Status503ServiceUnavailable);

        public async Task WriteAsync(HttpResponse response)
        {
            response.StatusCode = Status;
            foreach (var (name, value) in Headers)
                response.Headers[name] = value;
            if (Body.Length > 0)
                await response.Body.WriteAsync(Body);
        }
    }
}
