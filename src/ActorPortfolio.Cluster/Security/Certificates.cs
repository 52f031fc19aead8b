using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace ActorPortfolio.Cluster.Security;

/// <summary>Makes a private certificate authority with one certificate for nodes and one for clients.</summary>
internal static class Certificates
{
    public const int Years = 10;
    public const string Authority = "ca";
    public const string Node = "node";
    public const string Client = "client";

    private static readonly Oid ServerAuthentication = new("1.3.6.1.5.5.7.3.1");
    private static readonly Oid ClientAuthentication = new("1.3.6.1.5.5.7.3.2");

    /// <returns>The paths of the files that were written.</returns>
    /// <exception cref="InputException">The folder already holds certificates, or cannot be written.</exception>
    public static IReadOnlyList<string> Create(string folder)
    {
        // A day of slack for machines whose clocks are behind.
        var (from, to) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(Years));
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN=ActorPortfolio CA {RandomNumberGenerator.GetHexString(8)}", authorityKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(0));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        using var authority = request.CreateSelfSigned(from, to);
        return Write(folder, [
            (Authority + ".pem", authority.ExportCertificatePem()),
            (Authority + ".key", authorityKey.ExportPkcs8PrivateKeyPem()),
            .. Issue(authority, Node, [ServerAuthentication, ClientAuthentication]),
            .. Issue(authority, Client, [ClientAuthentication]),
        ]);
    }

    private static (string Name, string Text)[] Issue(X509Certificate2 authority, string name, OidCollection uses)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN=ActorPortfolio {name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity(critical: true));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(uses, critical: false));
        request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromCertificate(authority, includeKeyIdentifier: true, includeIssuerAndSerial: false));
        using var certificate = request.Create(authority, authority.NotBefore, authority.NotAfter, [1, .. RandomNumberGenerator.GetBytes(15)]);
        return [(name + ".pem", certificate.ExportCertificatePem()), (name + ".key", key.ExportPkcs8PrivateKeyPem())];
    }

    private static string[] Write(string folder, (string Name, string Text)[] files)
    {
        var paths = Array.ConvertAll(files, file => Path.Combine(folder, file.Name));
        if (Array.Find(paths, File.Exists) is { } existing)
        {
            throw new InputException($"{existing} already exists, and new certificates would lock out whoever holds the old ones. Name another folder.");
        }

        try
        {
            Directory.CreateDirectory(folder);
            foreach (var (path, (name, text)) in paths.Zip(files))
            {
                var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
                if (!OperatingSystem.IsWindows() && name.EndsWith(".key", StringComparison.Ordinal))
                {
                    options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
                }

                using var writer = new StreamWriter(path, options);
                writer.Write(text + "\n");
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The certificates cannot be written to '{folder}': {error.Message}", error);
        }

        return paths;
    }
}
