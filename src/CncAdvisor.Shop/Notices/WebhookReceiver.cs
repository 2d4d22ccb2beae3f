using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using CncAdvisor.Links;
using CncAdvisor.Links.Direct;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Notices;

/// <summary>Posts a notice as JSON.</summary>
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
        var body = JsonSerializer.Serialize(notice with { Page = null }, Json.Options);
        var status = await JsonPost.SendAsync(url, body, notice.Id, giveUp);
        if (status is < 200 or >= 300)
            throw new NoticeRefusedException($"it answers with the status {status}");
    }
}
