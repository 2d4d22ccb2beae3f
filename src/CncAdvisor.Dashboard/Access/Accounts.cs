using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Threading.RateLimiting;
using CncAdvisor.Storage.State;
using Microsoft.AspNetCore.Identity;

namespace CncAdvisor.Dashboard.Access;

/// <summary>Passwords and roles. Everything is read from the database when asked, so a change holds at once, in open pages too.</summary>
public sealed class Accounts(Users users) : IDisposable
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

    public static string Hash(string password) => Hasher.HashPassword("", password);

    /// <summary>Null for nobody, or for a user who has since signed out, been removed or been given a new password.</summary>
    public Role? RoleOf(Visitor visitor)
    {
        if (visitor.Name is null)
            return users.NeedSignIn() ? null : Role.Engineer;
        if (visitor.SignInId is { } id && users.HasSignedOut(id))
            return null;
        return users.Find(visitor.Name) is { } user && StampOf(user) == visitor.Stamp ? user.Role : null;
    }

    /// <summary>Failures are limited for each name from one address, and for that address in all.</summary>
    internal (User? User, bool Throttled) Verify(string name, string password, string address)
    {
        (string, int)[] keys = [(address, FailuresAnAddress), ($"{address} {name.ToUpperInvariant()}", FailuresAName)];
        lock (oneAtATime)
        {
            if (keys.Any(key => !failures.AttemptAcquire(key, 0).IsAcquired))
                return (null, true);
            var user = users.Find(name);
            var result = Hasher.VerifyHashedPassword("", user?.PasswordHash ?? Decoy.Value, password);
            if (result != PasswordVerificationResult.Failed && user is not null)
                return (user, false);
            foreach (var key in keys)
                failures.AttemptAcquire(key);
            return (null, false);
        }
    }

    internal static ClaimsPrincipal Principal(User user, string scheme)
    {
        Claim[] claims =
        [
            new(ClaimTypes.Name, user.Name),
            new(Visitor.StampClaim, StampOf(user)),
            new(Visitor.SignInClaim, Guid.NewGuid().ToString("N")),
        ];
        return new(new ClaimsIdentity(claims, scheme));
    }

    public void Dispose() => failures.Dispose();

    private static string StampOf(User user) =>
        Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(user.PasswordHash)), 0, 8);
}
