namespace CncAdvisor.Advising.Wear;

/// <summary>Something that was seen or said of an edge. A new kind of signal is one more class of this.</summary>
internal interface IEvidence
{
    /// <summary>The edge that it shows, beyond doubt, to have just been fitted. Most evidence settles nothing.</summary>
    Fitted? Settles => null;

    /// <summary>Corrects the estimate of one possible edge, and returns how well that edge explains what was seen.</summary>
    double Weigh(WearFilter edge) => 1;
}

/// <param name="PassesBefore">How many passes the edge had cut before it was fitted here.</param>
internal readonly record struct Fitted(double PassesBefore)
{
    public bool IsPartUsed => PassesBefore > 0;
}
