using CncAdvisor.Shop.Access;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Dashboard.Access;

/// <summary>Passwords and roles, as a front for <see cref="Shop.Access.Authority"/>.</summary>
public sealed class Accounts : IDisposable
{
    public Accounts(Users users)
        : this(new Authority(users)) { }

    internal Accounts(Authority authority) => Authority = authority;

    internal Authority Authority { get; }

    public static string Hash(string password) => Authority.Hash(password);

    /// <summary>Null for nobody, or for a user who has since signed out, been removed or been given a new password.</summary>
    public Role? RoleOf(Visitor visitor) => Authority.RoleOf(visitor.Caller);

    public void Dispose() => Authority.Dispose();
}
