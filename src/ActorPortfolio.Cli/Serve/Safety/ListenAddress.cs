using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace ActorPortfolio.Cli.Serve.Safety;

/// <summary>Where the server listens: on loopback, with HTTPS, or in the open by the user's explicit word.</summary>
internal sealed record ListenAddress(HostPort Given, IPEndPoint EndPoint, HttpsConnectionAdapterOptions? Https)
{
    public const int DefaultPort = 4080;

    public bool IsEveryInterface =>
        EndPoint.Address.Equals(IPAddress.Any) || EndPoint.Address.Equals(IPAddress.IPv6Any);

    /// <exception cref="InputException">The address is unknown or unprotected, or the certificate is unfit.</exception>
    public static ListenAddress Of(Invocation call)
    {
        var given = HostPort.Parse(call.Text("--http") ?? "127.0.0.1", "--http", DefaultPort);
        var ip = Resolve(given.Host);
        var https = LoadCertificate(call.Text("--https-certificate"), call.Text("--https-key"));
        var isInsecure = call.Text("--insecure") == "true";
        if (https is not null && isInsecure)
        {
            throw new InputException("--insecure does without HTTPS, and --https-certificate asks for it. Keep one.");
        }

        if (!IPAddress.IsLoopback(ip) && https is null && !isInsecure)
        {
            throw new InputException(
                $"Other machines can reach {given}, so it needs TLS: add --https-certificate and --https-key. "
                + "On a network where you trust everyone, or behind a proxy that adds TLS, --insecure does without.");
        }

        return new ListenAddress(given, new IPEndPoint(ip, given.Port), https);
    }

    /// <param name="port">The port that the system has granted.</param>
    public string UrlFor(int port)
    {
        var host = IsEveryInterface ? "localhost" : Given.UriHost;
        return $"{(Https is null ? "http" : "https")}://{host}:{port}";
    }

    private static IPAddress Resolve(string host)
    {
        try
        {
            return IPAddress.TryParse(host, out var literal)
                ? literal
                : Dns.GetHostAddresses(host).MinBy(one => one.AddressFamily != AddressFamily.InterNetwork)
                    ?? throw new SocketException((int)SocketError.HostNotFound);
        }
        catch (SocketException error)
        {
            throw new InputException($"The name {host} is not known. Give --http an address of this machine.", error);
        }
    }

    private static HttpsConnectionAdapterOptions? LoadCertificate(string? certificateFile, string? keyFile)
    {
        if (certificateFile is null)
        {
            return keyFile is null ? null : throw new InputException("--https-key needs its --https-certificate.");
        }

        try
        {
            // Windows cannot use a key for TLS until it has been through PKCS #12.
            using var loaded = X509Certificate2.CreateFromPemFile(certificateFile, keyFile);
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(certificateFile);
            return new HttpsConnectionAdapterOptions
            {
                ServerCertificate = X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), null),
                ServerCertificateChain = chain,
            };
        }
        catch (Exception error)
            when (error is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"The certificate {certificateFile} cannot be used: {error.Message} --https-certificate and "
                + "--https-key take PEM files of a certificate and its unencrypted key.",
                error);
        }
    }
}
