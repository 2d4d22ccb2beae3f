using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;

namespace CncAdvisor.EndToEnd;

/// <summary>A web server on loopback that notes what is posted to it.</summary>
internal sealed class Webhook : IDisposable
{
    public const string Token = "s3cr3t-token";

    private readonly HttpListener listener = new();
    private int tries;

    public Webhook() => listener.Prefixes.Add($"http://127.0.0.1:{Port}/");

    public int Port { get; } = Ports.Take();
    public string Url => $"http://127.0.0.1:{Port}/{Token}";

    /// <summary>The status for each try, from 1. Null never answers.</summary>
    public Func<int, int?> Answer { get; init; } = _ => 200;
    public int Tries => tries;
    public ConcurrentQueue<JsonElement> Taken { get; } = [];

    public List<string> Kinds => [.. Taken.Select(notice => notice.GetProperty("kind").GetString()!)];

    public Webhook Start()
    {
        listener.Start();
        _ = Task.Run(ServeAsync);
        return this;
    }

    public void Dispose() => listener.Close();

    private async Task ServeAsync()
    {
        while (true)
        {
            var call = await listener.GetContextAsync();
            var body = await JsonSerializer.DeserializeAsync<JsonElement>(call.Request.InputStream);
            if (Answer(Interlocked.Increment(ref tries)) is not { } status)
                continue;
            if (status == 200)
                Taken.Enqueue(body);
            call.Response.StatusCode = status;
            call.Response.Close();
        }
    }
}
