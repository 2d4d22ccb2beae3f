using System.Security.Cryptography;
using System.Text;
using System.Threading.RateLimiting;
using CncAdvisor.Storage.Folder;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;

namespace CncAdvisor.Shop.Access;

/// <summary>Passwords and roles. Everything is read from the database when asked, so a change holds at once.</summary>
public sealed class Authority(Users users) : IDisposable
{
    // In a minute.
    private const int FailuresAName = 5;
    private const int FailuresAnAddress = 30;

    private static readonly PasswordHasher<string> Hasher = new();

    /// <summary>Checked when the name is unknown, so that the answer takes as long.</summary>
    private static readonly Lazy<string> Decoy = new(() => Hash(Guid.NewGuid().ToString()));

    private readonly PartitionedRateLimiter<(string Key, int Limit)> failures = PartitionedRateLimiter.Create<
        (string Key, int Limit),
        string
    >(attempt =>
        RateLimitPartition.GetFixedWindowLimiter(attempt.Key, _ =>
            new() { PermitLimit = attempt.Limit, Window = TimeSpan.FromMinutes(1) }
        )
    );

    private readonly Lock oneAtATime = new();

    /// <summary>From the first user on, and also once the last has been removed.</summary>
    public bool NeedsSignIn => users.NeedSignIn();

    public bool HasUsers => users.Any();

    public static string Hash(string password) => Hasher.HashPassword("", password);

    /// <summary>Has a web host keep the keys of its cookies in the data folder, so that a restart signs nobody out.</summary>
    public static void KeepKeys(IServiceCollection services, string dataFolder) =>
        new KeyRing(dataFolder).AddTo(services);

    /// <summary>Null for nobody, or for a user who has since signed out, been removed or been given a new password.</summary>
    public Role? RoleOf(Caller caller)
    {
        if (caller.Name is null)
            return NeedsSignIn ? null : Role.Engineer;
        if (caller.SignInId is { } id && users.HasSignedOut(id))
            return null;
        return users.Find(caller.Name) is { } user && StampOf(user) == caller.Stamp ? user.Role : null;
    }

    public void Require(Caller caller, Role least)
    {
        if (!(RoleOf(caller) >= least))
            throw RejectedException.Needs(least);
    }

    /// <summary>Failures are limited for each name from one address, and for that address in all.</summary>
    public (Caller? SignedIn, bool Throttled) SignIn(string name, string password, string address)
    {
        (string, int)[] keys = [(address, FailuresAnAddress), ($"{address} {name.ToUpperInvariant()}", FailuresAName)];
        lock (oneAtATime)
        {
            if (keys.Any(key => !failures.AttemptAcquire(key, 0).IsAcquired))
                return (null, true);
            var user = users.Find(name);
            if (Fits(user?.PasswordHash ?? Decoy.Value, password) && user is not null)
                return (NewSignIn(user), false);
            foreach (var key in keys)
                failures.AttemptAcquire(key);
            return (null, false);
        }
    }

    public Caller? SignIn(string token) => users.FindByToken(token) is { } user ? NewSignIn(user) : null;

    public void SignOut(Caller caller)
    {
        if (caller.SignInId is { } id)
            users.SignOut(id);
    }

    public void Dispose() => failures.Dispose();

    /// <summary>A hash that is damaged fits no password.</summary>
    private static bool Fits(string hash, string password) =>
        System.Buffers.Text.Base64.IsValid(hash)
        && Hasher.VerifyHashedPassword("", hash, password) != PasswordVerificationResult.Failed;

    private static Caller NewSignIn(User user) =>
        new(user.Name, StampOf(user)) { SignInId = Guid.NewGuid().ToString("N") };

    private static string StampOf(User user) =>
        Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(user.PasswordHash)), 0, 8);
}
