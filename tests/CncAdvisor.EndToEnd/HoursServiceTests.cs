using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using CncAdvisor.Advising.TimeStudies;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Simulator.Programs;
using CncAdvisor.Storage.Sessions;
using MimeKit;
using static Microsoft.Playwright.Assertions;

namespace CncAdvisor.EndToEnd;

public sealed class HoursServiceTests(Browser browser) : IClassFixture<Browser>
{
    private static readonly DateTimeOffset LastTuesday = new(
        new BookTerms(null, TimeZoneInfo.Utc, []).WeekOf(DateTimeOffset.UtcNow).AddDays(-6).ToDateTime(new(6, 0)),
        TimeSpan.Zero
    );

    [Fact]
    public async Task Last_weeks_hours_are_a_page_a_route_and_one_notice_to_those_who_asked()
    {
        using var mail = new MailServer().Start();
        using var lineB = new Webhook().Start();
        using var alertsOnly = new Webhook().Start();
        using var service = new RunningService(
            $$"""
            { "currency": "EUR", "timeZone": "UTC", "mqtt": { "listen": "127.0.0.1:{{Ports.Take()}}" },
              "mail": { "server": "smtp://127.0.0.1:{{mail.Port}}", "from": "cnc@example.org" },
              "notify": [
                { "mail": "manager@example.org", "kinds": ["weeklyReport"] },
                { "webhook": "{{lineB.Url}}", "kinds": ["weeklyReport"], "lines": ["B"] },
                { "webhook": "{{alertsOnly.Url}}" }],
              "machines": [{{RunningService.LearningMachine(
                "a",
                "\"line\": \"A\","
            )}}, {{RunningService.LearningMachine("b", "\"line\": \"B\",")}}] }
            """
        );
        Record(service, "a", OpportunityKind.Stops);
        Record(service, "b", OpportunityKind.Dials);
        await service.StartAsync();

        await Wait.UntilAsync(() => !mail.Taken.IsEmpty && !lineB.Taken.IsEmpty);
        var message = Assert.Single(mail.Taken);
        Assert.Equal("CncAdvisor: Weekly report", message.Subject);
        Assert.Contains("1. Long stops in program O2001 on a:", message.TextBody);
        Assert.Contains(
            "1. Dials turned down in program O2001:",
            lineB.Taken.Single().GetProperty("message").GetString()
        );
        Assert.False(lineB.Taken.Single().TryGetProperty("page", out _));

        var printed = await browser.NewPageAsync(service.Url);
        await printed.SetContentAsync(((TextPart)message.Attachments.Single()).Text);
        await Expect(printed.Locator("ol li").First).ToContainTextAsync("Long stops");
        Assert.InRange(Regex.Count(Encoding.Latin1.GetString(await printed.PdfAsync()), @"/Type /Page\b"), 1, 2);

        var firstHour = $"from={LastTuesday.UtcDateTime:s}Z&to={LastTuesday.AddHours(1).UtcDateTime:s}Z";
        var hours = (await service.GetAsync<JsonElement>($"/api/report?machine=b&{firstHour}")).GetProperty("hours");
        Assert.Equal(1, hours.EnumerateObject().Sum(state => state.Value.GetDouble()), 0.003);
        Assert.Contains("The lathes ran for", await service.Http.GetStringAsync($"/api/report.html?{firstHour}"));
        Assert.Equal(404, (await service.SendAsync("GET", "/api/report?machine=c")).Status);

        var page = await browser.OpenAsync(service, "/report?days=28");
        await Expect(page.Locator("#report ol li").First).ToContainTextAsync("Long stops in program O2001 on a");
        await browser.InspectAsync(page, "hours");
        await page.GetByRole(Microsoft.Playwright.AriaRole.Combobox, new() { Name = "Line" }).SelectOptionAsync("B");
        await Expect(page.Locator("#report ol li").First).ToContainTextAsync("Dials turned down");

        // The first round of upkeep after a start would send it again.
        await service.StopAsync();
        await service.StartAsync();
        await Task.Delay(TimeSpan.FromSeconds(3));
        Assert.Single(mail.Taken);
        Assert.Empty(alertsOnly.Taken);
    }

    private static void Record(RunningService service, string machine, OpportunityKind loss)
    {
        var advisor = new Advisor(new());
        var samples = new PlantedShop(Part.Shaft, loss, seed: 1, parts: 50).Samples().ToList();
        using var recorder = new RecordingWriter(service.Data, new(), TimeProvider.System).Open(machine);
        foreach (
            var sample in samples.Select(sample => sample with { Time = LastTuesday + (sample.Time - samples[0].Time) })
        )
            recorder.Add(sample, advisor, sample.Time);
    }
}
