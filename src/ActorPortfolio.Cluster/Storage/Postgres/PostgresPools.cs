using System.Collections.Concurrent;
using Npgsql;

namespace ActorPortfolio.Cluster.Storage.Postgres;

/// <summary>
/// Finds the server of a list that will do, as libpq does, and stays with it until it fails. Npgsql's own lists pass
/// over a server that refuses the login, remember old roles, and check no role where there is one host.
/// </summary>
internal sealed class PostgresPools(PostgresTarget target)
{
    private readonly ConcurrentDictionary<Route, Lazy<NpgsqlDataSource>> pools = [];
    private volatile Route? current;
    private volatile bool isCurrentReadOnly;

    public SessionKind Session => target.Session;

    /// <summary>An unopened connection to the server that <see cref="OpenAsync"/> found last.</summary>
    public NpgsqlConnection CreateConnection()
    {
        var route = current ?? RoutesTo(target.Servers[0], target.Session.Passes[0]).First();
        return PoolOf(route).CreateConnection();
    }

    /// <exception cref="InputException">A server refuses us, or we refuse it.</exception>
    /// <exception cref="UnavailableException">No server will do now.</exception>
    public async Task<NpgsqlConnection> OpenAsync()
    {
        var faults = new OrderedDictionary<Route, ConnectionFault>();
        var (last, isReadOnly) = (current, isCurrentReadOnly);
        if (last is not null && !isReadOnly && await TryOpenAsync(last, faults) is { } pooled)
        {
            return pooled;
        }

        var servers = last is not null && isReadOnly ? ServersAfter(last.Server) : target.Servers;
        foreach (var session in target.Session.Passes)
        {
            foreach (var server in servers)
            {
                if (await TryOpenAsync(RoutesTo(server, session), faults) is { } connection)
                {
                    isCurrentReadOnly = false;
                    return connection;
                }
            }
        }

        throw new UnavailableException($"The store {target} is unavailable: {Describe(faults)}.");
    }

    /// <summary>Drops the pooled connections if the error shows that their server is lost or demoted.</summary>
    public void Notice(Exception error)
    {
        if (error is PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction })
        {
            isCurrentReadOnly = true;
            Clear();
        }
        else if (error is not PostgresException)
        {
            // Otherwise each connection to a silent server would cost a time-out of its own.
            Clear();
        }
    }

    /// <summary>Closes the idle connections now, and the others when they come back.</summary>
    public void Clear()
    {
        foreach (var pool in pools.Values)
        {
            pool.Value.Clear();
        }
    }

    private HostPort[] ServersAfter(HostPort server)
    {
        var next = target.Servers.TakeWhile(other => other != server).Count() + 1;
        return [.. target.Servers.Skip(next), .. target.Servers.Take(next)];
    }

    // libpq never encrypts a socket.
    private IEnumerable<Route> RoutesTo(HostPort server, SessionKind session) =>
        from encrypted in PostgresTarget.IsSocket(server) ? [false] : target.Tls.Attempts
        select new Route(server, encrypted, session);

    private NpgsqlDataSource PoolOf(Route route) =>
        pools.GetOrAdd(route, key => new(() => target.CreatePool(key.Server, key.Encrypted, key.Session))).Value;

    /// <summary>Tries one server with and without TLS. Only a refusal leads to the second way.</summary>
    private async Task<NpgsqlConnection?> TryOpenAsync(
        IEnumerable<Route> routes, OrderedDictionary<Route, ConnectionFault> faults)
    {
        foreach (var route in routes)
        {
            // Connecting has failed there already, in a way that TLS has no part in.
            if (faults.Any(fault => fault.Key.HasTargetOf(route) && !fault.Value.IsRefusal))
            {
                return null;
            }

            if (!faults.ContainsKey(route) && await TryOpenAsync(route, faults) is { } connection)
            {
                return connection;
            }

            if (!faults[route].IsRefusal)
            {
                return null;
            }
        }

        throw new InputException($"The store {target} refuses us, or is not trusted: {Describe(faults)}.");
    }

    private async Task<NpgsqlConnection?> TryOpenAsync(Route route, OrderedDictionary<Route, ConnectionFault> faults)
    {
        var pool = PoolOf(route);
        var offered = target.Tls.CertificatesOffered;

        // Npgsql's time-out leaves out the TLS handshake.
        using var patience = new CancellationTokenSource(target.Timeout);
        try
        {
            var connection = await pool.OpenConnectionAsync(patience.Token);
            current = route;
            return connection;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            faults[route] = ConnectionFault.Of(error, offeredCertificate: target.Tls.CertificatesOffered > offered);
            return null;
        }
    }

    private string Describe(OrderedDictionary<Route, ConnectionFault> faults)
    {
        var causes = faults.Where(fault => !(fault.Value.LacksTls && target.Tls.Mode == "prefer"));
        var reasons = causes.Select(fault =>
            target.Servers.Count > 1 ? $"at {fault.Key.Server}, {fault.Value.Reason}" : fault.Value.Reason);
        return string.Join("; ", reasons.Distinct());
    }

    private sealed record Route(HostPort Server, bool Encrypted, SessionKind Session)
    {
        public bool HasTargetOf(Route other) => Server == other.Server && Session == other.Session;
    }
}
