using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Notices;

internal interface IReceiver
{
    /// <summary>Its notices wait under this. It stays the same across restarts, and gives no secret away.</summary>
    string Key { get; }

    /// <summary>For people and logs.</summary>
    string Name { get; }

    /// <summary>Returns only if the notice was taken.</summary>
    Task SendAsync(Notice notice, CancellationToken giveUp);
}

/// <summary>The receiver answered, and would not have this notice. It may take another.</summary>
internal sealed class NoticeRefusedException(string message) : Exception(message);
