package clitest

import (
	"encoding/xml"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestArgumentsKeepTheirBytes(t *testing.T) {
	t.Parallel()
	if runtime.GOOS != "linux" {
		t.Skip("file names must be UTF-8")
	}
	dir := t.TempDir()
	succeed(t, dir, `printf 'n,d\xe9part,x\\y,"a,b"\n9,1,2,3\n' >$'g\xe9'; mkdir $'t\xe9'
		ecolor $'g\xe9' --columns $'d\xe9part,a\\,b' -T $'t\xe9' -o $'out\xe9' --stats=$'out\xe8'
		grep -q '^1.3.0$' $'out\xe9'; grep -q '"edges":1' $'out\xe8'
		verify $'out\xe9' --against $'g\xe9' --columns $'d\xe9part' --columns 4
		printf '1\xa72\n' | ecolor --delimiter $'\xa7' | grep '^1.2.0$'`)
	fails(t, dir, `ecolor $'absent\xe9' -o out`, `absent\xe9`)
	fails(t, dir, `ecolor $'g\xe9' -o $'absent\xe9/out'`, `absent\xe9`)
}

func TestNumbersAreDecimal(t *testing.T) {
	t.Parallel()
	for n, want := range map[string]string{"010": "45", "09": "36", "0x10": "120", "1_0": "45"} {
		if o := succeed(t, ".", "gengraph complete --seed 00 -n "+n+" | grep -vc '^#'"); o.stdout != want+"\n" {
			t.Errorf("-n %s gives %s edges", n, o.stdout)
		}
	}
}

func TestBadUsageSparesAFile(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	fails(t, dir, "ecolor out --typo >>out", "unknown flag")
	if o := shell(t, dir, "echo 1 2 | bipartize --typo >levels; ecolor levels"); o.code != 2 || !strings.Contains(o.stderr, "cut short") {
		t.Errorf("%+v", o)
	}
	succeed(t, dir, ": | bipartize | batchify | ecolor | verify")
}

func TestDescriptorsStayOpen(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, dir, `echo 1 2 >g; ln -s /dev/fd/4 link
		{ echo '# before' >&3; ecolor g -o /dev/fd/3 --stats link; echo '# after' >&3; ecolor g --stats /dev/fd/4 -o /dev/null; } 3>colors 4>>log
		test "$(sed -n '1p;$p' colors | tr -d '\n')" = '# before# after'; sed 1d colors | verify --against g
		test "$(grep -c '"edges":1' log)" = 2
		ecolor g -o >(verify)`)
	fails(t, dir, "ecolor g -o /dev/fd/3 3<out", "bad file descriptor")
	fails(t, dir, "ecolor g -o out --stats /dev/fd/3 3>>out", "the same file")
	for _, number := range "3456" {
		fails(t, dir, "exec 3>&- 4>&- 5>&- 6>&-; ecolor g -o out --stats /dev/fd/"+string(number), "/dev/fd/")
	}
}

func TestReplacingKeepsTheACL(t *testing.T) {
	t.Parallel()
	need(t, "setfacl")
	dir := t.TempDir()
	if shell(t, dir, "touch listed plain; chmod 640 listed plain; setfacl -m u:12345:rw,g::- listed && setfacl -dm u:54321:rw .").code != 0 {
		t.Skip("the file system has no ACLs")
	}
	before := succeed(t, dir, "getfacl listed plain").stdout
	if after := succeed(t, dir, "echo 1 2 | ecolor -o listed --stats plain; verify listed; getfacl listed plain").stdout; after != before {
		t.Errorf("%s\nbecame\n%s", before, after)
	}
}

func TestReplacingAnotherUsersFile(t *testing.T) {
	t.Parallel()
	if os.Geteuid() != 0 {
		t.Skip("only root can give files away")
	}
	need(t, "setpriv")
	dir := t.TempDir()
	const user = "setpriv --reuid 1001 --regid 1001 --groups 1002 ./ecolor -q "
	succeed(t, dir, `chmod 755 ..; chmod 777 .; cp "$(command -v ecolor)" .; echo 1 2 >g; chmod a+rx ecolor g; mkdir -m 1777 sticky`)
	for _, c := range []struct{ command, owner, mode, want, warning string }{
		{"ecolor -q ", "1003:1004", "640", "1003:1004 640", ""},
		{user, "1001:1002", "660", "1001:1002 660", ""},
		{user, "1003:1002", "660", "1001:1002 660", "owner"},
		{user, "1001:1004", "664", "1001:1001 644", "group"},
	} {
		o := succeed(t, dir, "touch file; chown "+c.owner+" file; chmod "+c.mode+" file; "+c.command+"g -o file; stat -c '%u:%g %a' file")
		if o.stdout != c.want+"\n" || !strings.Contains(o.stderr, c.warning) || (o.stderr == "") != (c.warning == "") {
			t.Errorf("%+v: %+v", c, o)
		}
	}
	// The input is missing too, which would be found if the work began.
	succeed(t, dir, "touch sticky/file; chmod 666 sticky/file")
	fails(t, dir, user+"absent -o sticky/file", "sticky folder")
}

func TestGraphvizDrawsNamesAsTheyAre(t *testing.T) {
	t.Parallel()
	need(t, "dot")
	names := []string{"%CPU", "%3", "#x", "&", "amp;", "&amp;", "#37;CPU", "nbsp;", `a\b`, `\N`, `x\ny`, `end\`, `"`}
	var table strings.Builder
	for _, name := range names {
		cell := `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		table.WriteString(cell + "," + cell + "\n")
	}
	o := succeed(t, t.TempDir(), "ecolor --bipartite --no-header --from csv --to dot <<'END' | dot -Tsvg\n"+table.String()+"END")
	var picture struct {
		Parts []struct {
			Class string `xml:"class,attr"`
			Text  string `xml:"text"`
		} `xml:"g>g"`
	}
	if err := xml.Unmarshal([]byte(o.stdout), &picture); err != nil {
		t.Fatal(err)
	}
	var drawn []string
	for _, part := range picture.Parts {
		if part.Class == "node" {
			drawn = append(drawn, part.Text)
		}
	}
	want := slices.Concat(names, names)
	slices.Sort(want)
	if slices.Sort(drawn); !slices.Equal(drawn, want) {
		t.Errorf("drew %q", drawn)
	}
	succeed(t, ".", `for c in '&' '\\' '"' '\xff' 𐍈; do echo x$(printf "$c%.0s" {1..9000}) y | ecolor --bipartite --to dot | nop -p; done`)
}
