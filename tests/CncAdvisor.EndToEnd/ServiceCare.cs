using System.Net;
using System.Text.RegularExpressions;
using CncAdvisor.Storage.State;

namespace CncAdvisor.EndToEnd;

/// <summary>What whoever runs a service does with its data folder.</summary>
internal static class ServiceCare
{
    /// <summary>Adds an engineer, whose token all requests then carry.</summary>
    public static async Task SignInAsync(this RunningService service) =>
        service.Http.DefaultRequestHeaders.Authorization = new(
            "Bearer",
            await service.TokenAsync("engineer", Role.Engineer)
        );

    public static async Task<string> TokenAsync(this RunningService service, string name, Role role)
    {
        using var added = await service
            .Launch(["users", "add", name, "--role", $"{role}"], input: "long enough\n")
            .EndedAsync();
        Assert.True(added.ExitCode == 0, added.Errors);
        return (await service.CommandAsync("users", "token", name)).Output.Trim();
    }

    /// <summary>Of a hold without a sign-in, or with another token.</summary>
    public static async Task<HttpStatusCode> AnonymousStatusAsync(this RunningService service, string? token = null)
    {
        using var stranger = new HttpClient();
        stranger.DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token);
        return (await stranger.PostAsync($"{service.Url}/api/hold", null)).StatusCode;
    }

    /// <summary>Returns the path of the day's backup.</summary>
    public static async Task<string> UntilBackedUpAsync(this RunningService service)
    {
        var folder = Path.Combine(service.Data, "backups");
        var seen = service.Disk?.Outside(folder) ?? folder;
        await Wait.UntilAsync(
            () => Directory.Exists(seen) && Directory.GetFiles(seen, "*.zip") is not [],
            () => service.Child.Errors
        );
        return Path.Combine(folder, Path.GetFileName(Directory.GetFiles(seen, "*.zip")[0]));
    }

    /// <summary>Returns the words of a start that must fail.</summary>
    public static async Task<string> RefusalAsync(this RunningService service)
    {
        var refusal = await Assert.ThrowsAsync<IOException>(() => service.StartAsync());
        await service.Child.EndedAsync();
        Assert.True(service.Child.ExitCode != 0, refusal.Message);
        return service.Child.Errors;
    }

    /// <summary>Runs the restore that the doctor has named.</summary>
    public static async Task FollowDoctorAsync(this RunningService service, Child doctor)
    {
        var named = Regex.Match(doctor.Output, "cncadvisor restore \"(.*?)\" --data \"(.*?)\" --replace");
        Assert.True(named.Groups[2].Value == service.Data, doctor.Output + doctor.Errors);
        var restore = await service.CommandAsync("restore", named.Groups[1].Value, "--replace");
        Assert.True(restore.ExitCode == 0, restore.Errors);
    }
}
