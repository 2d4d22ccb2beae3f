using CncAdvisor.Shop.Reports;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Shop.Hours;

/// <summary>Reports on the hours of a service's lathes, from its recordings.</summary>
public sealed class HoursReports
{
    public static readonly TimeSpan UsualSpan = TimeSpan.FromDays(7);

    private readonly ShopReports reports;
    private readonly string? dataFolder;
    private readonly Lock oneAtATime = new();

    /// <param name="dataFolder">Null under a host that keeps its recordings itself.</param>
    internal HoursReports(ShopReports reports, string? dataFolder)
    {
        this.reports = reports;
        this.dataFolder = dataFolder;
    }

    /// <summary>It reads every sample of the span, so reports take turns, and leave the other cores to the lathes.</summary>
    /// <param name="progress">Is told the share that has been read. It may throw, to give the report up.</param>
    public HoursReport Of(ReportQuery query, Action<double> progress) => Of(reports.LathesOf(query), query, progress);

    internal HoursReport Of(List<IMachine> machines, ReportQuery span, Action<double> progress)
    {
        var warnings = new List<string>();
        var recordings = (dataFolder is null ? [] : Recording.List(dataFolder))
            .Where(file => file.Started < span.To && file.Ended >= span.From)
            .ToLookup(file => file.Machine);
        var lathes = machines
            .Where(lathe => recordings.Contains(lathe.Id))
            .Select(lathe => new LatheFiles(
                lathe.Id,
                SessionFiles.Of(lathe.Id, recordings[lathe.Id], warnings.Add),
                lathe.Settings
            ))
            .ToList();
        var study = new HoursStudy(reports.Terms) { Span = span, Progress = progress };
        lock (oneAtATime)
        {
            progress(0);
            return study.Of(lathes) with
            {
                Warnings = [.. warnings.Select(WithoutTheFolder), .. Unrecorded(machines, lathes)],
            };
        }
    }

    private static IEnumerable<string> Unrecorded(List<IMachine> asked, List<LatheFiles> found) =>
        asked.Select(lathe => lathe.Id).Except(found.Select(lathe => lathe.Machine)).ToList() is [_, ..] missing
            ? [$"There is no recording of {string.Join(", ", missing)} in this time."]
            : [];

    private string WithoutTheFolder(string warning) =>
        warning.Replace(
            Path.GetFullPath(Recording.FolderIn(dataFolder!)) + Path.DirectorySeparatorChar,
            "",
            StringComparison.Ordinal
        );
}
