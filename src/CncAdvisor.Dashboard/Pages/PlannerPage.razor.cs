using System.Globalization;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Dashboard.Forms;
using CncAdvisor.Dashboard.Planning;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Methods;
using CncAdvisor.Machining.Solving;
using CncAdvisor.Shop.Access;
using CncAdvisor.Shop.Planning;
using CncAdvisor.Shop.SetUp;
using Microsoft.AspNetCore.Components;

namespace CncAdvisor.Dashboard.Pages;

/// <summary>The address names what the job started from and its unsaved draft, so a reload keeps the work and Back undoes a step.</summary>
public partial class PlannerPage
{
    private const string AllMethods = "all";

    private static readonly QuantityRange WearRange = Ranges.Wear with { Most = Planner.MostWearMm };

    private static readonly List<Choice> Methods =
    [
        .. Enum.GetValues<Method>()
            .Select(method => new Choice(method == Method.Exact ? "" : method.Key(), Plan.NameOf(method))),
        new(AllMethods, "All, side by side"),
    ];

    private readonly AddressEcho<(string Start, string? Draft)> addresses = new();
    private readonly AddressEcho<string?> wears = new();
    private double? wearMm;
    private List<Choice> starts = [];
    private JobDraft draft = new([]);
    private Job? job;
    private List<ProblemText> problems = [];
    private string? notice;
    private bool isOpening;
    private IReadOnlyList<DroppedFile> files = [];

    /// <summary>Counts the jobs that were loaded, so that no field keeps a text from the one before.</summary>
    private int loads;

    [SupplyParameterFromQuery(Name = "start")]
    public string? StartName { get; set; }

    [SupplyParameterFromQuery(Name = "draft")]
    public string? DraftId { get; set; }

    [SupplyParameterFromQuery(Name = "wear")]
    public string? Wear { get; set; }

    [SupplyParameterFromQuery(Name = "method")]
    public string? MethodName { get; set; }

    private string Start => StartName ?? "";

    private Method? ChosenMethod =>
        MethodName == AllMethods ? null : Enum.GetValues<Method>().FirstOrDefault(method => method.Key() == MethodName);

    private JobStarts Starts => new(Floor, Shop, Who);

    private string? SavedWords =>
        (DraftId, JobStarts.SavedNameIn(Start)) switch
        {
            (null, null) => null,
            (null, _) => "It is saved.",
            _ => "Not saved. A reload keeps it, and Back undoes a step.",
        };

    private Solving<PlanRequest, Plan> Solver => field ??= new(Solve, WhyNoPlan, StateHasChanged);

    protected override void OnParametersSet()
    {
        base.OnParametersSet();
        if (!IsEngineer)
            return;
        if (addresses.IsNews((Start, DraftId)))
            Load();
        if (wears.IsNews(Wear))
            wearMm =
                double.TryParse(Wear, CultureInfo.InvariantCulture, out var mm) && WearRange.IsPossible(mm) ? mm : null;
        Resolve();
    }

    private void Load()
    {
        loads++;
        var loaded = new JobDraft([]);
        notice = Denial
            .Of(() =>
            {
                starts = Starts.All();
                loaded = string.IsNullOrEmpty(DraftId)
                    ? Starts.Open(Start)
                    : JobDraft.Read(Shop.Drafts.Read(Who, DraftId));
            })
            ?.Why;
        Take(loaded);
    }

    private void Take(JobDraft next)
    {
        draft = next;
        (job, problems) = next.Parse();
    }

    /// <summary>A page that is not live yet is drawn again in a moment, so it solves nothing.</summary>
    private void Resolve()
    {
        if (RendererInfo.IsInteractive)
            Solver.Ask(job is null ? null : new(job, wearMm ?? job.Tool.WearLimitMm / 2, ChosenMethod));
    }

    private Plan Solve(PlanRequest asked) => new(asked, Shop.Planner.Solve(Who, asked.Job, asked.WearMm), Units, Terms);

    private string WhyNoPlan(Exception failure) =>
        failure is InfeasibleException conflict ? Plan.InWords(conflict, Units) : Explain(failure);

    private Task EditAsync(Func<JobDraft, JobDraft> change) => GoToAsync(Start, change(draft));

    private Task GoToAsync(string start, JobDraft next)
    {
        Take(next);
        Resolve();
        string? id = null;
        notice = Denial.Of(() => id = Shop.Drafts.Keep(Who, next.ToText())) is { } denial
            ? $"A reload would lose this change. {denial.Why}"
            : null;
        StateHasChanged();
        return id is null ? Task.CompletedTask : ShowAsync(start, id);
    }

    private Task ShowAsync(string start, string? draftId)
    {
        addresses.Send((start, draftId));
        return Script.ChooseAsync(("start", start), ("draft", draftId));
    }

    private Task ChooseWearAsync(double? mm)
    {
        var text = mm?.ToString(CultureInfo.InvariantCulture);
        wearMm = mm;
        wears.Send(text);
        Resolve();
        return Script.ChooseAsync(("wear", text));
    }

    private string PlaceWords(ProblemText problem) =>
        JobWords.PlaceOf(problem.Path) is { } place
            ? $"{place}: {problem.Beside(Units, JobWords.NameOf)}"
            : problem.Alone(Units, _ => null);

    /// <summary>Each change is solved as it is made, so all that is left is to show the result.</summary>
    private async Task<Answer> ShowPlanAsync()
    {
        if (job is null)
            return ActionForm.SeeToTheFields;
        await Script.ShowAsync("results");
        return Answer.None;
    }

    private async Task<Answer> OpenFileAsync(Caller who)
    {
        var opened = JobDraft.Of(new JobUpload(files).Read());
        loads++;
        isOpening = false;
        files = [];
        await GoToAsync(JobStarts.Upload, opened);
        return "The file is open. It is not saved here until you save it.";
    }

    private async Task<Answer> SaveAsync(Caller who)
    {
        if (job is null)
            return ActionForm.SeeToTheFields;
        var version = Shop.Jobs.Save(who, job, draft.SavedVersion);
        var name = SavedJobs.NameOf(job);
        draft = draft with { SavedVersion = version, Origin = null };
        starts = Starts.All();
        await ShowAsync(JobStarts.OfSaved(name), null);
        return $"The job is saved as \"{name}\".";
    }

    private async Task<Answer> DownloadAsync()
    {
        if (job is null)
            return ActionForm.SeeToTheFields;
        await Script.DownloadAsync(
            SavedJobs.NameOf(job) is { Length: > 0 } name ? $"{name}.json" : "job.json",
            SavedJobs.TextOf(job)
        );
        return Answer.None;
    }

    /// <summary>The job stays open as a draft, so that a slip is undone by saving it again.</summary>
    private async Task<Answer> DeleteAsync(Caller who, string name)
    {
        Shop.Jobs.Delete(who, name);
        starts = Starts.All();
        await GoToAsync(JobStarts.Upload, draft with { SavedVersion = null });
        return $"\"{name}\" is deleted. It is still open here, should you want to save it again.";
    }
}
