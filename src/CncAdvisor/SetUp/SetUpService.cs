using System.Text.Json.Nodes;
using CncAdvisor.Dashboard.SetUp;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Notices;
using CncAdvisor.Plants;
using CncAdvisor.Service;
using CncAdvisor.Storage.State;

namespace CncAdvisor.SetUp;

/// <summary>What the dashboard can ask of the set-up.</summary>
internal sealed class SetUpService(LivePlant plant, Floor floor, NoticeOffice notices, HostSettings host) : ISetUp
{
    private readonly Certificates certificates = new(host.DataFolder);

    public string? PlantFile => plant.Now.File.Path;

    public IReadOnlyList<Setting> Settings => plant.Now.Settings;

    public JsonNode? At(Place place) => Secrets.Hidden(plant.Now.Json.Read(place));

    public bool IsInFile(Place place) => plant.Now.File.Json.Read(place) is not null;

    public string Export() => Secrets.Hidden(plant.Now.Json)!.ToJsonString(Json.Indented) + "\n";

    public Task ChangeAsync(string who, IReadOnlyList<NewValue> changes, string? remark = null) =>
        plant.ChangeAsync(who, changes, remark);

    public Task TakeBackAsync(string who, Place place) =>
        place.Key == Keys.Link ? ForgetAsync(who, place.Machine) : plant.TakeBackAsync(who, place.IsSameAs);

    public Task ForgetAsync(string who, string machine) => plant.TakeBackAsync(who, place => place.Machine == machine);

    public async Task<Obstacle?> ConnectAsync(string who, NewLink link, CancellationToken stop)
    {
        CheckName(link);
        var finder = new LinkFinder(link, floor.Connector, certificates);
        if (finder.Address is { } address)
            plant.Audit(who, link.Machine, "ask address", address);
        var (found, obstacle) = await finder.FindAsync(stop);
        if (obstacle is not null)
            return obstacle;

        List<NewValue> changes = [new(new(link.Machine, Keys.Link), found)];
        if (!link.Replaces)
            changes.Add(new(new(link.Machine, Keys.Line), link.Line));

        // What was proved of one connection says nothing of another.
        changes.Add(new(new(link.Machine, Keys.Mode), "monitor"));
        await plant.ChangeAsync(who, changes, remark: null);
        return null;
    }

    public async Task DropProgramAsync(string who, Place place, PartProgram stock, IReadOnlyList<DroppedFile> files)
    {
        var dropped = new DroppedProgram(host.DataFolder, files);
        try
        {
            await plant.ChangeAsync(who, [new(place, dropped.Keep(stock))], remark: null);
        }
        catch (InputException refusal)
        {
            dropped.Discard();
            throw dropped.WithoutFolder(refusal);
        }
    }

    public IReadOnlyList<KnownServer> Servers() => [.. certificates.Servers()];

    public void SetTrust(string who, string thumbprint, bool isTrusted)
    {
        if (!certificates.SetTrust(thumbprint, isTrusted))
            throw new InputException($"No server has shown the thumbprint {thumbprint}; connect to it first.");
        plant.Audit(who, "", isTrusted ? "trust server" : "revoke trust", thumbprint);
    }

    public byte[] OwnCertificate() =>
        File.ReadAllBytes(Path.ChangeExtension(certificates.TargetFor("").CertificateFile, "der"));

    public IReadOnlyList<ReceiverView> Receivers()
    {
        // The browser's receivers follow the file's, in the order in which they were added.
        var now = plant.Now;
        var added = now.Settings.FindAll(setting => setting.Place.Key == Keys.Notify);
        Place? PlaceOf(int entry) => added.ElementAtOrDefault(entry - now.File.Plant.Notify.Length)?.Place;
        return
        [
            .. now.Plant.Notify.SelectMany(
                (entry, index) =>
                    entry.Receivers(now.Plant.Mail).Select(receiver => notices.ViewOf(receiver, entry, PlaceOf(index)))
            ),
        ];
    }

    public void SendTestNotice(string who, string receiverKey) =>
        plant.Audit(who, "", "send test notice", notices.SendTest(receiverKey, who));

    private void CheckName(NewLink link)
    {
        var problems = new Problems("The lathe");
        Plant.CheckName(problems, "name", link.Machine);
        var isTaken = plant.Now.Plant.Machines.Any(other =>
            other.Id.Equals(link.Machine, StringComparison.OrdinalIgnoreCase)
        );
        problems.AddIf(isTaken && !link.Replaces, "name", $"is \"{link.Machine}\", as another's is; choose another.");
        problems.AddIf(
            link.Replaces && IsInFile(new(link.Machine, Keys.Link)),
            "link",
            "stands in the plant file; change it there."
        );
        problems.ThrowIfAny();
    }
}
