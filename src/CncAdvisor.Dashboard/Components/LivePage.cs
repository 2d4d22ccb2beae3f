using CncAdvisor.Dashboard.Access;
using CncAdvisor.Dashboard.Forms;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Shop;
using CncAdvisor.Shop.Access;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Watching;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Components;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CncAdvisor.Dashboard.Components;

/// <summary>A page that reads the service again every second, however fast samples come, and leaves when its visitor's sign-in has ended.</summary>
public abstract partial class LivePage : ComponentBase, IDisposable
{
    private readonly PeriodicTimer timer = new(TimeSpan.FromSeconds(1));
    private volatile bool isDisposed;

    [CascadingParameter]
    public Visitor Visitor { get; set; } = null!;

    [Inject]
    public IFloor Floor { get; set; } = null!;

    [Inject]
    public Accounts Accounts { get; set; } = null!;

    [Inject]
    public Actions Actions { get; set; } = null!;

    [Inject]
    public NavigationManager Navigation { get; set; } = null!;

    [Inject]
    private protected UseCases Shop { get; set; } = null!;

    [Inject]
    private protected PageScript Script { get; set; } = null!;

    [Inject]
    private Feedback Feedback { get; set; } = null!;

    [Inject]
    private IHostApplicationLifetime Host { get; set; } = null!;

    [Inject]
    private ILogger<LivePage> Log { get; set; } = null!;

    protected Role? Role { get; private set; }

    protected bool MayAct => Role >= Storage.State.Role.Supervisor;

    private protected bool IsEngineer => Role >= Storage.State.Role.Engineer;
    private protected Caller Who => Visitor.Caller;
    private protected BookTerms Terms => Shop.Reports.Terms;
    protected Units Units => Visitor.Units();

    /// <summary>What was last reported.</summary>
    protected (string Text, bool Failed)? Result { get; private set; }

    /// <summary>The visitor has left the page, or the service is stopping.</summary>
    private protected bool IsGone => isDisposed || IsStopping;

    /// <summary>The service closes its database as it stops, which may be before its pages are gone.</summary>
    private bool IsStopping => Host.ApplicationStopping.IsCancellationRequested;

    public void Dispose()
    {
        isDisposed = true;
        timer.Dispose();
        Feedback.Acted -= Redraw;
        GC.SuppressFinalize(this);
    }

    /// <summary>True if there is something new to show.</summary>
    protected virtual bool Refresh() => false;

    protected void Report(Denial? denial, string done)
    {
        Result = (denial?.Why ?? done, denial is not null);
        Feedback.Announce(denial is null ? done : new Answer(ProblemText.Whole(denial.Why, Units), Tone.Failed));
        TryRefresh();
    }

    /// <summary>Why work that ran beside the page has failed. What nobody has foreseen goes into the log.</summary>
    private protected string Explain(Exception failure)
    {
        if (Denial.Of(failure) is { } denial)
            return ProblemText.Whole(denial.Why, Units);
        LogFailure(Log, failure);
        return "This could not be worked out. Check for a figure that is far too large or too small; the service's log has the cause.";
    }

    /// <summary>Null for a lathe that is not this service's own.</summary>
    private protected ILiveLathe? Live(string id) => Shop.Machines.Find(id) as ILiveLathe;

    protected override void OnParametersSet()
    {
        Role = Accounts.RoleOf(Visitor);
        TryRefresh();
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender)
            Feedback.Acted += Redraw;
        while (firstRender && await timer.WaitForNextTickAsync() && !IsStopping)
        {
            Role = Accounts.RoleOf(Visitor);
            if (Role is null)
                Navigation.NavigateTo("/signin", forceLoad: true);
            else if (TryRefresh())
                StateHasChanged();
        }
    }

    [LoggerMessage(11, LogLevel.Error, "A page could not work out its result")]
    private static partial void LogFailure(ILogger log, Exception failure);

    private void Redraw()
    {
        if (IsStopping)
            return;
        TryRefresh();
        StateHasChanged();
    }

    /// <summary>A part of a page may outlive its lathe or its visitor's role by a moment, until the page takes it away.</summary>
    private bool TryRefresh()
    {
        try
        {
            return Refresh();
        }
        catch (RejectedException rejected) when (rejected.Kind is Rejection.NotFound or Rejection.Forbidden)
        {
            return false;
        }
    }
}
