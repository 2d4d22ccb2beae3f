namespace CncAdvisor.Links.Direct;

/// <summary>Posts JSON to a webhook. It follows no redirect, so the service connects only where an engineer has said.</summary>
public static class JsonPost
{
    /// <summary>Returns the status of the answer.</summary>
    /// <param name="key">The same for each repeat.</param>
    public static async Task<int> SendAsync(Uri url, string json, string key, CancellationToken giveUp)
    {
        using var handler = new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !url.IsLoopback };
        using var client = new HttpClient(handler);

        // With its length known, since small servers do not read a chunked body.
        using var body = new StringContent(json, null, "application/json");
        using var request = new HttpRequestMessage(HttpMethod.Post, url) { Content = body };
        request.Headers.Add("Idempotency-Key", key);
        using var answer = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, giveUp);
        return (int)answer.StatusCode;
    }
}
