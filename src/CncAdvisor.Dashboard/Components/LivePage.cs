using CncAdvisor.Dashboard.Access;
using CncAdvisor.Dashboard.Savings;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Components;

namespace CncAdvisor.Dashboard.Components;

/// <summary>A page that reads the service again every second, however fast samples come, and leaves when its visitor's sign-in has ended.</summary>
public abstract class LivePage : ComponentBase, IDisposable
{
    private readonly PeriodicTimer timer = new(TimeSpan.FromSeconds(1));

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
    private PlantBooks Books { get; set; } = null!;

    protected Role? Role { get; private set; }

    protected bool MayAct => Role >= Storage.State.Role.Supervisor;

    private protected bool IsEngineer => Role >= Storage.State.Role.Engineer;
    private protected BookTerms Terms => Books.Terms;
    protected Units Units => Visitor.Units();

    /// <summary>What became of the visitor's last action.</summary>
    protected (string Text, bool Failed)? Result { get; private set; }

    public void Dispose()
    {
        timer.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>True if there is something new to show.</summary>
    protected virtual bool Refresh() => false;

    protected void Report(Denial? denial, string done)
    {
        Result = (denial?.Why ?? done, denial is not null);
        Refresh();
    }

    protected override void OnParametersSet()
    {
        Role = Accounts.RoleOf(Visitor);
        Refresh();
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        while (firstRender && await timer.WaitForNextTickAsync())
        {
            Role = Accounts.RoleOf(Visitor);
            if (Role is null)
                Navigation.NavigateTo("/signin", forceLoad: true);
            else if (Refresh())
                StateHasChanged();
        }
    }
}
