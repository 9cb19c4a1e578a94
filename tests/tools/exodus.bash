# shellcheck shell=bash
# Exodus files of one element, numbered as in Schoof and Yarberry's manual, SAND92-2137.

# one_element TYPE AXES: prints the CDL. Each edge or face is a side set, with its number for an id.
# A node past the corners is the mean of those listed.
one_element() {
    local corners means first=1 last
    case ${1^^} in
    TRI*) corners='0 0 0,3 0 0,0 4 0' means='12 23 31' last=3 ;;
    QUAD* | SHELL*) corners='0 0 0,6 0 0,3 4 0,0 4 0' means='12 23 34 41 1234' last=4 ;;
    TET*) corners='0 0 0,1 0 0,0 2 0,0 0 3' means='12 23 31 14 24 34' last=4 ;;
    WEDGE*)
        corners='0 0 0,3 0 0,0 4 0,0 0 1,3 0 1,0 4 4' last=5
        means='12 23 31 14 25 36 45 56 64 1254 2365 1463'
        ;;
    HEX*)
        corners='0 0 0,6 0 0,3 4 0,0 4 0,0 0 1,6 0 1,3 4 4,0 4 4' last=6
        means='12 23 34 41 15 26 37 48 56 67 78 85 12345678 1234 5678 1485 2376 1265 3487'
        ;;
    esac
    if [[ $1 == *SHELL* || $1$2 == TRI?3 ]]; then first=3 last=$((last + 2)); fi
    awk -v type="$1" -v n="${1//[A-Za-z]/}" -v axes="$2" -v corners="$corners" -v means="$means" \
        -v first=$first -v last="$last" 'BEGIN {
        given = split(corners, corner, ","); split(means, mean, " "); sets = last - first + 1
        for (i = 1; i <= n; i++) {
            of = i <= given ? i : mean[i - given]
            for (a = 1; a <= axes; a++) {
                for (sum = k = 0; k < length(of); sum += x[a]) split(corner[substr(of, ++k, 1)], x, " ")
                axis[a] = axis[a] (i > 1 ? ", " : "") sum / length(of)
            }
            nodes = nodes (i > 1 ? ", " : "") i
        }
        for (a = 1; a <= axes; a++) {
            variables = variables "double coord" substr("xyz", a, 1) "(num_nodes);\n"
            data = data "coord" substr("xyz", a, 1) " = " axis[a] ";\n"
        }
        for (s = 1; s <= sets; s++) {
            sizes = sizes "num_side_ss" s " = 1;\n"; ids = ids (s > 1 ? ", " : "") first + s - 1
            variables = variables "int elem_ss" s "(num_side_ss" s "), side_ss" s "(num_side_ss" s ");\n"
            data = data "elem_ss" s " = 1; side_ss" s " = " first + s - 1 ";\n"
        }
        print "netcdf one {\ndimensions:\nnum_dim = " axes "; num_nodes = " n "; num_elem = 1;"
        print "num_el_blk = 1; num_el_in_blk1 = 1; num_nod_per_el1 = " n "; len_name = 33;"
        print "num_side_sets = " sets ";\n" sizes "variables:\n" variables
        print "int eb_prop1(num_el_blk), ss_prop1(num_side_sets); char eb_names(num_el_blk, len_name);"
        print "int connect1(num_el_in_blk1, num_nod_per_el1); connect1:elem_type = \"" type "\";"
        print "data:\n" data "eb_prop1 = 10; eb_names = \"fluid\"; ss_prop1 = " ids ";"
        print "connect1 = " nodes ";\n}" }'
}

# Two unit squares side by side, in blocks 30 and 10 with an empty one between, and a bar. The file
# has one variable of coordinates in floats. Its first side set is the edge between the squares.
two_squares() {
    cat <<'END'
netcdf two {
dimensions:
num_dim = 2; num_nodes = 6; num_elem = 3; num_el_blk = 4; num_side_sets = 3; len_name = 9;
num_el_in_blk1 = 1; num_nod_per_el1 = 4; num_el_in_blk3 = 1; num_nod_per_el3 = 2;
num_el_in_blk4 = 1; num_nod_per_el4 = 4; num_side_ss1 = 1; num_side_ss2 = 2; num_side_ss3 = 2;
variables:
float coord(num_dim, num_nodes); char ss_names(num_side_sets, len_name);
int eb_prop1(num_el_blk), ss_prop1(num_side_sets);
int connect1(num_el_in_blk1, num_nod_per_el1); connect1:elem_type = "quad";
int connect3(num_el_in_blk3, num_nod_per_el3); connect3:elem_type = "BAR2";
int connect4(num_el_in_blk4, num_nod_per_el4); connect4:elem_type = "SHELL";
int elem_ss1(num_side_ss1), side_ss1(num_side_ss1), elem_ss2(num_side_ss2), side_ss2(num_side_ss2);
int elem_ss3(num_side_ss3), side_ss3(num_side_ss3);
data:
coord = 0, 1, 2, 0, 1, 2, 0, 0, 0, 1, 1, 1;
eb_prop1 = 30, 20, 40, 10; ss_prop1 = 5, 6, 7; ss_names = "plate  ", "ends", "";
connect1 = 1, 2, 5, 4; connect3 = 1, 2; connect4 = 2, 3, 6, 5;
elem_ss1 = 1; side_ss1 = 2; elem_ss2 = 1, 3; side_ss2 = 4, 4; elem_ss3 = 3, 3; side_ss3 = 1, 3;
}
END
}
