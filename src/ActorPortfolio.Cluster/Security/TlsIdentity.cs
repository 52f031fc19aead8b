using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace ActorPortfolio.Cluster.Security;

/// <summary>A certificate to show, and the one authority whose certificates are let in.</summary>
internal sealed record TlsIdentity(X509Certificate2 Certificate, X509Certificate2 Authority)
{
    public static TlsIdentity ForNode(string folder) => Load(folder, Certificates.Node);

    /// <summary>On a node's machine there may be only the node's certificate, which serves as well.</summary>
    public static TlsIdentity ForClient(string folder) =>
        Load(folder, !File.Exists(Path.Combine(folder, Certificates.Client + ".pem")) && File.Exists(Path.Combine(folder, Certificates.Node + ".pem")) ? Certificates.Node : Certificates.Client);

    /// <summary>Whether the private authority issued it. The machine's own roots count for nothing, and nothing is downloaded.</summary>
    public bool Trusts(X509Certificate? certificate)
    {
        if (certificate is not X509Certificate2 shown)
        {
            return false;
        }

        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(Authority);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(shown);
    }

    private static TlsIdentity Load(string folder, string name)
    {
        string[] paths = [Path.Combine(folder, Certificates.Authority + ".pem"), Path.Combine(folder, name + ".pem"), Path.Combine(folder, name + ".key")];
        if (Array.Find(paths, path => !File.Exists(path)) is { } missing)
        {
            throw new InputException($"{missing} is missing. --tls needs a folder with ca.pem, {name}.pem and {name}.key, as 'actorportfolio cluster certificates DIR' makes them.");
        }

        TlsIdentity identity;
        try
        {
            // Windows cannot use a key for TLS until it has been through PKCS #12.
            using var loaded = X509Certificate2.CreateFromPemFile(paths[1], paths[2]);
            identity = new(X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), null), X509Certificate2.CreateFromPem(File.ReadAllText(paths[0])));
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The certificates in '{folder}' cannot be read: {error.Message}", error);
        }

        return identity.Trusts(identity.Certificate)
            ? identity
            : throw new InputException($"{paths[1]} was not issued by {paths[0]}, or is not valid today (it runs to {identity.Certificate.NotAfter:yyyy-MM-dd}). Use files that were made together.");
    }
}
