using CncAdvisor.Dashboard.Access;
using CncAdvisor.Shop.Plants;

namespace CncAdvisor.Service;

/// <summary>Where the dashboard listens, and whether it may.</summary>
internal static class Listening
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    private const int MostBodyBytes = 1 << 20;

    public static void Listen(this WebApplicationBuilder builder, HostSettings host, HttpsSettings? https, bool anyUser)
    {
        var urls = host.Urls ?? builder.Configuration["urls"] ?? DefaultUrl;
        var kestrel = builder.Configuration.GetSection("Kestrel");
        var configured = kestrel.GetSection("Endpoints").GetChildren().Select(endpoint => endpoint["Url"]);
        var hasCertificate = https is not null || kestrel.Exists();
        foreach (var url in urls.Split(';').Concat(configured.OfType<string>()))
            Check(url, hasCertificate, anyUser, host.DataFolder);

        builder
            .WebHost.UseUrls(urls)
            .UseStaticWebAssets()
            .ConfigureKestrel(server =>
            {
                server.Limits.MaxRequestBodySize = MostBodyBytes;
                server.AddServerHeader = false;
            });
        if (https is not null)
            builder.Configuration.AddInMemoryCollection([
                new("Kestrel:Certificates:Default:Path", https.Certificate.Path),
                new("Kestrel:Certificates:Default:KeyPath", https.Key.Path),
            ]);
    }

    private static void Check(string url, bool hasCertificate, bool anyUser, string dataFolder)
    {
        var address = AddressOf(url)
            ?? throw new InputException($"--urls has \"{url}\"; give an address such as {DefaultUrl}.");
        if (address.Scheme == "https" && !hasCertificate)
            throw new InputException(
                $"{url} needs a certificate; add \"https\": {{ \"certificate\": …, \"key\": … }} to the plant file."
            );
        if (!anyUser && !Gate.IsLoopback(address.DnsSafeHost))
            throw new InputException(
                $"{url} can be reached from other hosts, and there are no users yet. Add one first: cncadvisor users add NAME --role engineer --data \"{dataFolder}\""
            );
    }

    /// <summary>Null for what Kestrel cannot listen on.</summary>
    private static Uri? AddressOf(string url)
    {
        var spelledOut = url.Replace("//*", "//0.0.0.0", StringComparison.Ordinal)
            .Replace("//+", "//0.0.0.0", StringComparison.Ordinal);
        if (!Uri.TryCreate(spelledOut, UriKind.Absolute, out var address))
            return null;
        var isSite = address is { Scheme: "http" or "https", PathAndQuery: "/" };
        var asksForTwoFreePorts = address is { Host: "localhost", Port: 0 };
        return isSite && !asksForTwoFreePorts ? address : null;
    }
}
