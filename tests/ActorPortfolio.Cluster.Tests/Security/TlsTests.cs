using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Security;
using ActorPortfolio.Cluster.Wire.Remoting;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Tests;

public sealed class TlsTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly string ours;
    private readonly string theirs;

    public TlsTests()
    {
        (ours, theirs) = (folder.PathOf("ours"), folder.PathOf("theirs"));
        Certificates.Create(ours);
        Certificates.Create(theirs);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Only_certificates_of_the_clusters_own_authority_get_in()
    {
        var settings = new NodeSettings { Tls = TlsIdentity.ForNode(ours), Sources = (plan, _) => new SimulatedSource(plan) };
        await using var node = await TestNode.UpAsync(settings with { Store = folder.Store(), IsWorker = false });
        async Task<string> RefusalOf(TlsIdentity? identity) => (await Assert.ThrowsAnyAsync<Exception>(() => NodeConnection.OpenAsync(node.Address, identity, default))).Message;

        Assert.Contains("--tls", await RefusalOf(null), StringComparison.Ordinal);
        Assert.Contains("another authority", await RefusalOf(TlsIdentity.ForClient(theirs)), StringComparison.Ordinal);

        // These clients trust the node, so it is the node that must refuse them.
        var authority = settings.Tls.Authority;
        Assert.Contains("does not accept this certificate", await RefusalOf(TlsIdentity.ForClient(theirs) with { Authority = authority }), StringComparison.Ordinal);
        await node.Log.WaitFor("certificate-refused");
        await Assert.ThrowsAnyAsync<Exception>(() => GreetWithoutCertificateAsync(node.Address, settings.Tls));

        await using var stranger = new TestNode(settings with { Tls = TlsIdentity.ForNode(theirs), Seeds = [node.Address] });
        await Assert.ThrowsAsync<InputException>(() => stranger.Running.WaitAsync(Wait.Limit));

        await using var worker = await TestNode.UpAsync(settings with { Seeds = [node.Address] });
        await using var client = new RemoteCluster([node.Address], TlsIdentity.ForClient(ours));
        Assert.Equal(3, (await new ExperimentClient(client).RunAsync(SimulatedSource.PlanOf(3))).Outcomes.Count);
        Assert.Equal((1, 0), (node.Log.Events("member-up").Count, node.Log.Events("node-rejoining").Count));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Random_bytes_on_the_port_harm_nothing(bool secured)
    {
        await using var node = await TestNode.UpAsync(
            new NodeSettings { Store = folder.Store(), Tls = secured ? TlsIdentity.ForNode(ours) : null, Sources = (plan, _) => new SimulatedSource(plan) });
        var random = new Random(1);
        for (var trial = 0; trial < 60; trial++)
        {
            // Plain noise, noise in a frame of the right length, and noise behind a TLS record's header.
            var noise = new byte[1 + random.Next(trial < 50 ? 300 : 200_000)];
            random.NextBytes(noise);
            byte[] bytes = (trial % 3) switch { 0 => noise, 1 => [.. BitConverter.GetBytes(noise.Length), .. noise], _ => [22, 3, 3, (byte)(noise.Length >> 8), (byte)noise.Length, .. noise] };
            using var socket = new TcpClient();
            Assert.True(await Record.ExceptionAsync(() => socket.ConnectAsync(node.Address.Host, node.Address.Port)) is null, $"The port has closed: {node.Log}");
            await socket.GetStream().WriteAsync(bytes).AsTask().ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        }

        Assert.Equal(3, (await node.Client.RunAsync(SimulatedSource.PlanOf(3))).Outcomes.Count);
        Assert.Empty(node.Log.Events("node-rejoining"));
    }

    [Fact]
    public void Keys_are_private_and_never_overwritten()
    {
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(Path.Combine(ours, "node.key")));
        }

        Assert.Contains("already exists", Assert.Throws<InputException>(() => Certificates.Create(ours)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Files_that_do_not_belong_together_are_refused_before_any_connection()
    {
        File.Copy(Path.Combine(theirs, "ca.pem"), Path.Combine(ours, "ca.pem"), overwrite: true);
        File.WriteAllText(Path.Combine(theirs, "node.key"), "no key");
        Assert.Contains("was not issued by", Assert.Throws<InputException>(() => TlsIdentity.ForNode(ours)).Message, StringComparison.Ordinal);
        Assert.Contains("cannot be read", Assert.Throws<InputException>(() => TlsIdentity.ForNode(theirs)).Message, StringComparison.Ordinal);
        Assert.Contains("ca.pem is missing", Assert.Throws<InputException>(() => TlsIdentity.ForNode(folder.Root)).Message, StringComparison.Ordinal);
    }

    private static async Task GreetWithoutCertificateAsync(HostPort address, TlsIdentity trusted)
    {
        using var socket = new TcpClient();
        await socket.ConnectAsync(address.Host, address.Port);
        await using var stream = new SslStream(socket.GetStream(), false, (_, certificate, _, _) => trusted.Trusts(certificate));
        await stream.AuthenticateAsClientAsync(address.Host);
        var origin = new Origin { System = "client", Host = address.Host, Port = (uint)((IPEndPoint)socket.Client.LocalEndPoint!).Port, Protocol = "ssl.tcp" };
        var hello = new Frame { Control = new Control { Verb = Control.Types.Verb.Associate, Handshake = new Handshake { Origin = origin, Uid = 1 } } }.ToByteArray();
        await stream.WriteAsync((byte[])[.. BitConverter.GetBytes(hello.Length), .. hello]);
        await stream.ReadExactlyAsync(new byte[1]);
    }
}
