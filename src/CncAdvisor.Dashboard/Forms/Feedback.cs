namespace CncAdvisor.Dashboard.Forms;

/// <summary>One browser tab's news: it has acted, so each part of its page reads the service again.</summary>
internal sealed class Feedback
{
    public event Action? Acted;

    /// <summary>With an answer that has no form to stand in, and so floats over the page.</summary>
    public event Action<Answer>? Announced;

    public void NoteAction() => Acted?.Invoke();

    public void Announce(Answer answer) => Announced?.Invoke(answer);
}
