using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using CncAdvisor.Links;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Notices;

/// <summary>Posts a notice as JSON. It follows no redirect, so the service connects only where an engineer has said.</summary>
internal sealed class WebhookReceiver(Uri url) : IReceiver
{
    public string Key { get; } = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(url.AbsoluteUri)));

    public string Name => $"the webhook at {url.Authority}";

    public static Uri? UrlOf(Secret webhook) =>
        Uri.TryCreate(webhook.Reveal().Trim(), UriKind.Absolute, out var url)
        && url is { Scheme: "http" or "https", UserInfo: "" }
            ? url
            : null;

    public async Task SendAsync(Notice notice, CancellationToken giveUp)
    {
        using var handler = new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !url.IsLoopback };
        using var client = new HttpClient(handler);

        // With its length known, since small servers do not read a chunked body.
        using var body = new StringContent(JsonSerializer.Serialize(notice, Json.Options), null, "application/json");
        using var request = new HttpRequestMessage(HttpMethod.Post, url) { Content = body };
        request.Headers.Add("Idempotency-Key", notice.Id);
        using var answer = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, giveUp);
        if (!answer.IsSuccessStatusCode)
            throw new NoticeRefusedException($"it answers with the status {(int)answer.StatusCode}");
    }
}
