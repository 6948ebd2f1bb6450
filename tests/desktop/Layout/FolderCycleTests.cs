using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace RelayBc.Tests.Layout;

/// <summary>The compiler forbids a cycle between projects. These tests forbid one between folders.</summary>
[TestClass]
public class FolderCycleTests
{
    private static readonly string[] ImplicitUsings =
    [
        "System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Threading",
        "System.Threading.Tasks",
    ];

    private static readonly MetadataReference[] Assemblies =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    [TestMethod]
    [DataRow("shared-core")]
    [DataRow("hal")]
    [DataRow("firmware")]
    [DataRow("desktop/modem")]
    [DataRow("desktop/inputs")]
    [DataRow("desktop/world")]
    [DataRow("desktop/bench")]
    [DataRow("simulator")]
    public void NoFoldersOfAProjectFormACycle(string project)
    {
        string[] uses = GraphOf(project).UsesOnCycles();
        Assert.IsEmpty(uses, $"\n{string.Join('\n', uses)}");
    }

    [TestMethod]
    public void AReleasedTypeCountsForItsFolderAndNotItsNamespace()
    {
        string[] used = [.. GraphOf("shared-core").Reachable("shared-core/Solvers").Order(StringComparer.Ordinal)];
        Assert.AreEqual("shared-core/Model shared-core/Solvers", string.Join(' ', used));
    }

    [TestMethod]
    [DataRow("A field;", "A")]
    [DataRow("int Get() => A.Limit;", "A")]
    [DataRow("int Get() => 1.Twice();", "Twice")]
    public void ACycleThroughThreeFoldersIsFound(string member, string name)
    {
        string[] expected = ["a/A.cs uses B of b", "b/B.cs uses C of a/c", $"a/c/C.cs uses {name} of a"];
        CollectionAssert.AreEquivalent(expected, ChainEndingIn(member).UsesOnCycles());
    }

    [TestMethod]
    public void AMemberWithATypesNameMakesNoCycle()
        => Assert.IsEmpty(ChainEndingIn("int A; int Get() => A;").UsesOnCycles());

    /// <summary>A uses B, which uses C, all in one namespace. C has the given member.</summary>
    private static FolderGraph ChainEndingIn(string member)
    {
        SyntaxTree[] sources =
        [
            Parse("a/A.cs", "class A : B { public const int Limit = 1; }"),
            Parse("a/Extensions.cs", "static class Extensions { public static int Twice(this int n) => 2 * n; }"),
            Parse("b/B.cs", "class B { C next; }"),
            Parse("a/c/C.cs", $"class C {{ {member} }}"),
        ];
        return new FolderGraph(sources, Assemblies);
    }

    private static FolderGraph GraphOf(string project)
    {
        string folder = Path.Combine(NanoProject.Root, project);
        var sources = Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(NanoProject.Root, file).Replace('\\', '/'))
            .Where(file => !file.Contains("/obj/") && !file.Contains("/bin/"))
            .Select(file => Parse(file, File.ReadAllText(Path.Combine(NanoProject.Root, file))));
        var usings = XDocument.Load(Directory.GetFiles(folder, "*.csproj").Single()).Descendants("Using")
            .SelectMany(item => item.Attribute("Include")!.Value.Split(';'))
            .Concat(ImplicitUsings)
            .Select(name => $"global using {name};");
        return new FolderGraph([.. sources, Parse($"{project}/obj/Usings.cs", string.Concat(usings))], Assemblies);
    }

    private static SyntaxTree Parse(string path, string text) => CSharpSyntaxTree.ParseText(text, path: path);
}
