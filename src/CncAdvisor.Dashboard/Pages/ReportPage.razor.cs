using CncAdvisor.Dashboard.Access;
using CncAdvisor.Dashboard.Components;
using CncAdvisor.Dashboard.Forms;
using CncAdvisor.Shop.Hours;
using CncAdvisor.Shop.Reports;
using Microsoft.AspNetCore.Components;

namespace CncAdvisor.Dashboard.Pages;

/// <summary>A report reads every sample of its span, so it is made beside the page, and given up when nobody waits for it.</summary>
public partial class ReportPage
{
    private ReportQuery query = null!;
    private string? refusal;
    private double shareRead;

    [SupplyParameterFromQuery]
    public int? Days { get; set; }

    [SupplyParameterFromQuery]
    public string? Line { get; set; }

    [SupplyParameterFromQuery]
    public string? Machine { get; set; }

    [SupplyParameterFromQuery]
    public string? From { get; set; }

    [SupplyParameterFromQuery]
    public string? To { get; set; }

    private bool IsTyped => !string.IsNullOrEmpty(From + To);

    private int Span => ReportSpan.DaysOf(Days, HoursReports.UsualSpan);

    private HoursReport? Shown => Study.IsBusy ? null : Study.Result;

    private Solving<ReportQuery, HoursReport> Study => field ??= new(Read, Explain, StateHasChanged);

    private List<Choice> LatheChoices =>
        [
            new("", "All"),
            .. Shop
                .Machines.All.Where(lathe => string.IsNullOrEmpty(Line) || lathe.Line == Line)
                .Select(lathe => new Choice(lathe.Id, lathe.Id)),
        ];

    protected override bool Refresh() => Study.IsBusy;

    protected override void OnParametersSet()
    {
        base.OnParametersSet();
        query = ReportSpan.LastDays(Span);
        refusal = Denial.Of(() => query = ReportSpan.InAddress(From, To, HoursReports.UsualSpan) ?? query)?.Why;
        query = query with { Line = Line, Machine = Machine };
        if (RendererInfo.IsInteractive)
            Study.Ask(refusal is null ? query : null);
    }

    private HoursReport Read(ReportQuery asked) => Shop.Hours.Of(asked, share =>
        {
            shareRead = share;
            if (IsGone || !Study.Wants(asked))
                throw new OperationCanceledException();
        });
}
