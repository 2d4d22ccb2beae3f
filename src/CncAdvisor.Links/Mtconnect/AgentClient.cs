using System.Net;
using System.Net.Http.Headers;
using System.Text;
using CncAdvisor.Links.Direct;

namespace CncAdvisor.Links.Mtconnect;

/// <summary>Asks one agent. Only the configured address is used: no proxy is taken, and no redirection followed.</summary>
internal sealed class AgentClient : IDisposable
{
    private const int MostAssets = 1000;

    private static readonly TimeSpan AssetPatience = TimeSpan.FromSeconds(1);
    private static readonly string[] Requests = ["/probe", "/current", "/sample"];

    private readonly HttpClient http = new(
        new SocketsHttpHandler
        {
            UseProxy = false,
            AllowAutoRedirect = false,
            UseCookies = false,
            MaxResponseDrainSize = 0,
            AutomaticDecompression = DecompressionMethods.All,
        }
    )
    {
        Timeout = Timeout.InfiniteTimeSpan,
    };

    public AgentClient(LinkSettings link)
    {
        Root = link.Endpoint!.Split('?', '#')[0].TrimEnd('/');
        if (Array.Find(Requests, request => Root.EndsWith(request, StringComparison.Ordinal)) is { } pasted)
            Root = Root[..^pasted.Length];
        http.DefaultRequestHeaders.Accept.ParseAdd("application/xml, text/xml, application/json;q=0.5, */*;q=0.1");
        if (link.Username is null)
            return;
        var signIn = Encoding.UTF8.GetBytes($"{link.Username}:{link.Password?.Reveal()}");
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue(
            "Basic",
            Convert.ToBase64String(signIn)
        );
    }

    /// <summary>The address that requests are put after.</summary>
    public string Root { get; }

    /// <summary>It may name a device, or be a proxy's prefix.</summary>
    public string LastSegment => Uri.UnescapeDataString(new Uri(Root).Segments[^1]);

    public static bool IsEndpoint(string? text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri is { Scheme: "http" or "https", UserInfo: "" };

    public static bool ExposesPassword(LinkSettings link) =>
        link is { Password: not null, AllowPlainPassword: false }
        && link.Endpoint?.StartsWith("http:", StringComparison.OrdinalIgnoreCase) == true;

    public static LinkException Refusal(AgentDocument error) =>
        new(
            $"the agent answers {RubbishException.Excerpt(error.ErrorCode!)}: {RubbishException.Excerpt(error.ErrorText, 200)}"
        );

    /// <summary>An error that the agent words as a document is returned as one, whatever its status.</summary>
    public ValueTask<AgentDocument> GetAsync(string request, CancellationToken stop) =>
        Retry.Deadline.ExecuteAsync(
            async token =>
            {
                using var response = await SendAsync(request, token);
                return await ReadAsync(response, token);
            },
            stop
        );

    public async Task<List<Device>> ProbeAsync(CancellationToken stop)
    {
        var probe = await GetAsync("probe", stop);
        if (probe.ErrorCode is not null)
            throw Refusal(probe);
        return probe.Devices.Count > 0 ? probe.Devices : throw new LinkException("the agent has no device");
    }

    /// <summary>Assets are an extra, so an agent that does not give them has none.</summary>
    public async Task<List<ToolLife>> ToolLivesAsync(string path, CancellationToken stop)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(AssetPatience);
        try
        {
            using var response = await SendAsync($"{path}assets?type=CuttingTool&count={MostAssets}", patience.Token);
            await response.Content.LoadIntoBufferAsync(AgentDocument.MostBytes, patience.Token);
            return ToolLife.In(Encoding.UTF8.GetString(await response.Content.ReadAsByteArrayAsync(patience.Token)));
        }
        catch (Exception e)
            when (e is HttpRequestException or IOException or OperationCanceledException
                && !stop.IsCancellationRequested
            )
        {
            return [];
        }
    }

    /// <summary>The requests for one of several devices go after its name, unless the address has that already.</summary>
    public string PathOf(Device device, int among) =>
        among == 1 || device.IsCalled(LastSegment) ? "" : Uri.EscapeDataString(device.Name ?? device.Uuid ?? "") + "/";

    public Task<HttpResponseMessage> SendAsync(string request, CancellationToken stop) =>
        http.GetAsync($"{Root}/{request}", HttpCompletionOption.ResponseHeadersRead, stop);

    public static async Task<AgentDocument> ReadAsync(HttpResponseMessage response, CancellationToken stop)
    {
        try
        {
            await response.Content.LoadIntoBufferAsync(AgentDocument.MostBytes, stop);
            var document = AgentDocument.Read(await response.Content.ReadAsByteArrayAsync(stop));
            return response.IsSuccessStatusCode || document.ErrorCode is not null ? document : throw Refusal(response);
        }
        catch (HttpRequestException e) when (e.HttpRequestError == HttpRequestError.ConfigurationLimitExceeded)
        {
            throw AgentDocument.TooLarge();
        }
        catch (RubbishException) when (!response.IsSuccessStatusCode)
        {
            throw Refusal(response);
        }
    }

    public void Dispose() => http.Dispose();

    private static LinkException Refusal(HttpResponseMessage response)
    {
        var remedy = (int)response.StatusCode switch
        {
            401 or 403 => "; check link.username and link.password",
            404 => "; check the path, which may name a device",
            >= 300 and < 400 => "; no redirection is followed, so give the final address",
            _ => "",
        };
        return new($"it answers HTTP {(int)response.StatusCode}{remedy}");
    }
}
