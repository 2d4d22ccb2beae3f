// Sets up a lathe from nothing and reads its advice, with nothing but the generated client.
// The arguments are the service's address, an engineer's token and a part program.
using Generated;
using Generated.Models;
using Microsoft.Kiota.Abstractions;
using Microsoft.Kiota.Abstractions.Authentication;
using Microsoft.Kiota.Bundle;
using Microsoft.Kiota.Http.HttpClientLibrary;
using Microsoft.Kiota.Http.HttpClientLibrary.Middleware.Options;

using var http = KiotaClientFactory.Create();
http.DefaultRequestHeaders.Authorization = new("Bearer", args[1]);
using var adapter = new DefaultRequestAdapter(new AnonymousAuthenticationProvider(), httpClient: http)
{
    BaseUrl = args[0],
};
var api = new ApiClient(adapter).Api;
var lathe = api.Machines["lathe-1"];

LatheView? added = null;
for (var repeat = 0; repeat < 2; repeat++)
    added = await api.Machines.PostAsync(new() { Id = "lathe-1", Line = "A" }, call =>
        call.Headers.Add("Idempotency-Key", "add")
    );
Console.WriteLine($"added {added!.Id} in {added.Mode}, and once: {(await api.Machines.GetAsync())!.Count}");

var read = new HeadersInspectionHandlerOption { InspectResponseHeaders = true };
await lathe.Settings.GetAsync(call => call.Options.Add(read));
var version = read.ResponseHeaders["ETag"].Single();
await lathe.Settings.PatchAsync(new() { Clock = SampleClock.Machine, ValidForSeconds = 3600 }, call =>
    call.Headers.Add("If-Match", version)
);
var stale = await StatusOfAsync(
    lathe.Settings.PatchAsync(new() { Line = "B" }, call => call.Headers.Add("If-Match", version))
);
var unproved = await StatusOfAsync(lathe.Mode.PutAsync(new() { Mode = AdviceMode.Suggest }));
Console.WriteLine($"refused {stale}, then {unproved}");

await lathe.Learn.PutAsync(
    new()
    {
        Material = "42CrMo4",
        Costs = new()
        {
            MachinePerMin = 1.5,
            Edge = 5,
            ToolChangeMin = 2,
        },
    }
);
await lathe.Operations["O2001"]["1"].PutAsync(new() { Duty = Duty.Roughing, PartsPerEdge = 40 });
await lathe.Tools["1"].Trial.PutAsync();
await lathe.Tools["1"].Trial.DeleteAsync();

var file = new UploadedFile { Name = Path.GetFileName(args[2]), Bytes = File.ReadAllBytes(args[2]) };
await lathe
    .Programs["O7"]
    .File.PutAsync(
        new()
        {
            File = file,
            Stock = new() { DiameterMm = 60, LengthMm = 120 },
        },
        // The file bears another program's name.
        request => request.QueryParameters.Confirmed = true
    );
var program = await lathe.Programs["O7"].GetAsync();
Console.WriteLine($"{program!.File} has {(program.Operations is [_, ..] ? "tools" : "none")}");

var receivers = await api.Receivers.PostAsync(new() { Webhook = "http://127.0.0.1:9/hook", Kinds = [AlertKind.Wear] });
await api.Receivers[receivers![0].Id!].DeleteAsync();
Console.WriteLine($"receivers: {receivers.Count}, then {(await api.Receivers.GetAsync())!.Count}");

await lathe.Mode.PutAsync(new() { Mode = AdviceMode.Suggest, AcceptUnproved = true });
Console.WriteLine($"set up in {(await lathe.Mode.GetAsync())!.Mode}");

while ((await api.Shift.GetAsync())!.Total!.Parts < 7)
    await Task.Delay(100);
var advice = (await lathe.GetAsync())!.Tools![0].Advice!;
Console.WriteLine($"tool {advice.Tool} is advised a {(advice.FeedOverridePct > 100 ? "higher" : "lower")} feed");

var pages = new List<int>();
for (string? cursor = ""; cursor is not null; )
{
    var headers = new HeadersInspectionHandlerOption { InspectResponseHeaders = true };
    var passes = await lathe.Passes.GetAsync(call =>
    {
        call.QueryParameters = new()
        {
            Tool = "1",
            Count = 3,
            From = DateTimeOffset.Now.AddHours(-1),
            Cursor = cursor,
        };
        call.Options.Add(headers);
    });
    pages.Add(passes!.Count);
    cursor = headers.ResponseHeaders.TryGetValue("Next-Cursor", out var next) ? next!.Single() : null;
}
Console.WriteLine($"{pages.Sum()} passes of tool 1 in {pages.Count} pages");

await lathe.DeleteAsync();
Console.WriteLine($"lathes left: {(await api.Machines.GetAsync())!.Count}");

static async Task<int> StatusOfAsync(Task call)
{
    try
    {
        await call;
        return 204;
    }
    catch (ApiException refusal) when (refusal is ProblemDetails { Detail: not null })
    {
        return refusal.ResponseStatusCode;
    }
}
