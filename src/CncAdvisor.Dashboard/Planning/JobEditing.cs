using CncAdvisor.Dashboard.Forms;

namespace CncAdvisor.Dashboard.Planning;

/// <summary>The job in the planner, for the fields that edit it.</summary>
/// <param name="Edit">Takes a change, which is made to the draft as it is by then.</param>
internal sealed record JobEditing(
    JobDraft Draft,
    List<ProblemText> Problems,
    Func<Func<JobDraft, JobDraft>, Task> Edit
);
