namespace CncAdvisor.Dashboard.Forms;

/// <summary>
/// A value that a page both keeps itself and writes into its address. The address comes back later, perhaps after the visitor
/// has typed on, and that echo must not be taken for a step back.
/// </summary>
internal sealed class AddressEcho<T>
{
    private readonly List<T> onTheirWay = [];
    private (T Value, bool HasCome) last;

    public void Send(T value)
    {
        // An address that does not change does not come back.
        var isChange = onTheirWay is [.., var newest] ? !Equals(newest, value) : !IsLast(value);
        if (isChange)
            onTheirWay.Add(value);
    }

    /// <summary>True if the visitor has brought this address about, by opening the page, a link or Back.</summary>
    public bool IsNews(T value)
    {
        if (IsLast(value))
            return false;
        last = (value, true);
        var place = onTheirWay.IndexOf(value);
        onTheirWay.RemoveRange(0, place + 1);
        if (place >= 0)
            return false;
        onTheirWay.Clear();
        return true;
    }

    private bool IsLast(T value) => last.HasCome && Equals(last.Value, value);
}
