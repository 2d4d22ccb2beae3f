using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace CncAdvisor.EndToEnd;

/// <summary>Debian's Chromium, for the tests of one class. With CNCADVISOR_SCREENSHOTS naming a folder, every page that is inspected is saved there.</summary>
public sealed class Browser : IAsyncDisposable
{
    private const string IsCutOff =
        "[document.documentElement, ...document.querySelectorAll('.tile, .card')].some(e => e.scrollWidth > e.clientWidth)";

    /// <summary>Words in camel case, or keys with a dot. A control's own names, and the addresses that are given as examples, stay.</summary>
    private const string CodeNames = """
        () => {
          const shown = document.querySelector("main").cloneNode(true);
          shown.querySelectorAll(".source, .offered, code, datalist").forEach((part) => part.remove());
          shown.querySelectorAll("*").forEach((part) => part.append(" "));
          return shown.textContent.match(/\b(?!kW)[a-z]+[A-Z][A-Za-z]*|\b(learn|link|overrides|costs|limits|machine|model|cuts?|tool)(\[\d+\])?\.[a-z]+/g) ?? [];
        }
        """;

    private IPlaywright? playwright;
    private IBrowser? chromium;
    private string? lastUrl;

    /// <summary>Errors in a page's script, and requests to anywhere but the service.</summary>
    public List<string> Faults { get; } = [];

    public async Task<IPage> NewPageAsync(string? baseUrl = null, string? locale = null)
    {
        var program = Needs.Program("chromium");
        playwright ??= await Playwright.CreateAsync();
        chromium ??= await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = program, Args = ["--disable-gpu", "--disable-quic"] }
        );
        await CloseThoseOfOtherTestsAsync(chromium, baseUrl);
        Assertions.SetDefaultExpectTimeout(60_000);
        var page = await chromium.NewPageAsync(
            new()
            {
                BaseURL = baseUrl,
                Locale = locale,
                ViewportSize = new() { Width = 1920, Height = 1080 },
            }
        );
        page.SetDefaultTimeout(60_000);
        page.PageError += (_, error) => Faults.Add(error);
        return page;
    }

    public async Task<IPage> OpenAsync(RunningService service, string path = "/", string? locale = null)
    {
        var page = await NewPageAsync(service.Url, locale);
        page.Request += (_, request) =>
            Faults.AddRange(
                request.Url.StartsWith(service.Url, StringComparison.Ordinal)
                || request.Url.StartsWith("blob:", StringComparison.Ordinal)
                    ? []
                    : [request.Url]
            );
        await page.GotoAsync(path);
        return page;
    }

    public static Task LiveAsync(IPage page) =>
        page.Locator("[data-live=true]").WaitForAsync(new() { State = WaitForSelectorState.Attached });

    public static async Task GoAsync(IPage page, string path)
    {
        await page.GotoAsync(path);
        await LiveAsync(page);
    }

    /// <summary>Nothing runs off the side of any screen, axe finds nothing serious on the smallest and the largest, and no file key shows.</summary>
    public async Task InspectAsync(IPage page, string name, bool axeInDark = true)
    {
        (int Width, int Height, ColorScheme Scheme, bool RunsAxe)[] screens =
        [
            (390, 844, ColorScheme.Dark, axeInDark),
            (820, 1180, ColorScheme.Dark, false),
            (1280, 800, ColorScheme.Light, false),
            (1920, 1080, ColorScheme.Light, true),
        ];
        foreach (var (width, height, scheme, runsAxe) in screens)
        {
            await page.SetViewportSizeAsync(width, height);
            await page.EmulateMediaAsync(new() { ColorScheme = scheme });
            if (Environment.GetEnvironmentVariable("CNCADVISOR_SCREENSHOTS") is { Length: > 0 } folder)
                await page.ScreenshotAsync(
                    new() { Path = Path.Combine(folder, $"{name}-{width}.png"), FullPage = true }
                );
            if (runsAxe)
                Assert.Equal("", await SeriousFindingsAsync(page, name));
            Assert.False(await page.EvaluateAsync<bool>(IsCutOff), $"{name} is cut off at {width}");
        }
        Assert.Empty(await page.EvaluateAsync<string[]>(CodeNames));
        Assert.Empty(Faults);
    }

    public async ValueTask DisposeAsync()
    {
        await (chromium?.DisposeAsync() ?? default);
        playwright?.Dispose();
    }

    /// <summary>Their services are gone, and what they say of that is no fault of this test's pages.</summary>
    private async Task CloseThoseOfOtherTestsAsync(IBrowser running, string? baseUrl)
    {
        if (baseUrl == lastUrl)
            return;
        lastUrl = baseUrl;
        foreach (var context in running.Contexts.ToList())
            await context.CloseAsync();
        Faults.Clear();
    }

    private static async Task<string> SeriousFindingsAsync(IPage page, string name)
    {
        var result = await page.RunAxe(new AxeRunOptions { ResultTypes = [ResultType.Violations] });
        var serious = result.Violations.Where(violation => violation.Impact is "serious" or "critical");
        return string.Join('\n', serious.Select(violation => $"{name}: {violation.Id} {violation.Nodes[0].Html}"));
    }
}
