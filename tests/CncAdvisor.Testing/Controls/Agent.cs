using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Text;
using System.Xml.Linq;

namespace CncAdvisor.Testing.Controls;

public enum Streaming
{
    Works,

    /// <summary>It answers once, as if no interval had been asked for.</summary>
    Ignored,
    Refused,

    /// <summary>It sends nothing, as behind a proxy that waits for the end.</summary>
    HeldUp,
}

/// <summary>An MTConnect agent on loopback, which frames its stream and words its errors as cppagent does.</summary>
public sealed class Agent : IDisposable
{
    private const string Boundary = "a8e12eced4fb871ac096a99bf9728425";

    private readonly HttpListener listener = new();
    private readonly AgentDevice[] devices;
    private int connection;

    public Agent(AgentDevice[] devices, int bufferSize = 131_072)
    {
        this.devices = devices;
        Buffer = new(devices, bufferSize);
        listener.Prefixes.Add(Url + "/");
        listener.Start();
        _ = Task.Run(async () =>
        {
            while (await listener.GetContextAsync() is var call)
                _ = Task.Run(() => AnswerAsync(call));
        });
    }

    public string Url { get; } = $"http://127.0.0.1:{Ports.Take()}";
    public AgentBuffer Buffer { get; }
    public AgentFormat Format { get; init; }
    public Streaming Streaming { get; init; }

    /// <summary>What it answers to everything, while that is set.</summary>
    public (int Status, string Body)? Fault { get; set; }

    /// <summary>The assets that it holds, as XML.</summary>
    public string Assets { get; set; } = "";

    public ConcurrentQueue<string> Requests { get; } = [];

    public bool IsBeingRead => Requests.Any(request => request.Contains("/sample"));

    public void BreakStreams() => Interlocked.Increment(ref connection);

    public void Dispose()
    {
        BreakStreams();
        listener.Close();
    }

    private static async Task SendAsync(HttpListenerResponse response, int status, string body)
    {
        var bytes = Encoding.UTF8.GetBytes(body);
        response.StatusCode = status;
        response.ContentLength64 = bytes.Length;
        await response.OutputStream.WriteAsync(bytes);
        response.Close();
    }

    private Task AnswerAsync(HttpListenerContext call)
    {
        Requests.Enqueue(call.Request.RawUrl!);
        if (Fault is var (status, body))
            return SendAsync(call.Response, status, body);
        var path = call.Request.Url!.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries);
        var device = path is [var name, _] ? Uri.UnescapeDataString(name) : null;
        if (device is not null && devices.All(one => one.Name != device))
            return SendAsync(call.Response, Buffer.Error("NO_DEVICE", $"Could not find the device '{device}'"));
        return path[^1] switch
        {
            "probe" => SendAsync(call.Response, Buffer.Probe(device)),
            "current" => SendAsync(call.Response, Buffer.Current(device)),
            "assets" => SendAsync(
                call.Response,
                200,
                $"<MTConnectAssets xmlns=\"urn:mtconnect.org:MTConnectAssets:2.0\"><Assets>{Assets}</Assets></MTConnectAssets>"
            ),
            _ => SampleAsync(call, device),
        };
    }

    private Task SendAsync(HttpListenerResponse response, XElement document) =>
        SendAsync(response, document.Name == "MTConnectError" ? 400 : 200, AgentDocuments.Write(document, Format));

    private async Task SampleAsync(HttpListenerContext call, string? device)
    {
        int? Asked(string key) =>
            call.Request.QueryString[key] is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
        long from = Asked("from") ?? 1;
        var count = Asked("count") ?? 100;
        if (Asked("interval") is not { } interval || Streaming == Streaming.Ignored)
            await SendAsync(call.Response, Buffer.Sample(device, ref from, count));
        else if (Streaming == Streaming.Refused)
            await SendAsync(call.Response, Buffer.Error("UNSUPPORTED", "There is no streaming."));
        else if (Streaming == Streaming.Works)
            await StreamAsync(
                call.Response,
                () => Buffer.Sample(device, ref from, count),
                interval,
                Asked("heartbeat") ?? 10_000
            );
    }

    private async Task StreamAsync(HttpListenerResponse response, Func<XElement> next, int intervalMs, int heartbeatMs)
    {
        response.ContentType = $"multipart/mixed;boundary={Boundary}";
        response.SendChunked = true;
        response.KeepAlive = false;
        var quiet = new Stopwatch();
        for (var own = connection; own == connection; await Task.Delay(intervalMs))
        {
            var document = next();
            var isEmpty = document.Element("Streams")?.HasElements == false;
            if (isEmpty && quiet.IsRunning && quiet.ElapsedMilliseconds < heartbeatMs)
                continue;
            var body = AgentDocuments.Write(document, Format);
            var head =
                $"--{Boundary}\r\nContent-type: text/xml\r\nContent-length: {Encoding.UTF8.GetByteCount(body)}\r\n\r\n";
            await response.OutputStream.WriteAsync(Encoding.UTF8.GetBytes(head + body + "\r\n"));
            quiet.Restart();
            if (document.Name == "MTConnectError")
                break;
        }
        response.Abort();
    }
}
