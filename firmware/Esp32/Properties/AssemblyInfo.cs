using System.Reflection;

[assembly: AssemblyTitle("RelayBcFirmware")]
[assembly: AssemblyVersion("1.2.0.0")]
